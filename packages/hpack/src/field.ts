/**
 * How a field that is not already in a table is sent (RFC 7541 §6.2): added to the dynamic table, kept out of it, or
 * kept out of it and of every proxy's table too.
 */
export type Indexing = "indexed" | "not-indexed" | "never-indexed";

/** A decoded field. Its strings have one character for each byte. `flags` is there only for a never-indexed field. */
export type Field = [name: string, value: string, flags?: Indexing];

/** A field to encode. Without `flags`, the encoder chooses. */
export type FieldInput = readonly [name: string, value: string, flags?: Indexing];

/** The message leaves the text out, since it may be a credential. */
export function wideCharacter(index: number): RangeError {
  return new RangeError(`Cannot encode a string: the character at index ${index} is above U+00FF`);
}

/** The characters are checked as they are written. */
export function checkField(field: FieldInput): void {
  if (!Array.isArray(field) || typeof field[0] !== "string" || typeof field[1] !== "string") {
    throw new TypeError("Cannot encode a field: it must be [name, value], both strings");
  }
  const flags: unknown = field.length > 2 ? field[2] : undefined;
  if (flags !== undefined && flags !== "indexed" && flags !== "not-indexed" && flags !== "never-indexed") {
    throw new RangeError(`Cannot encode a field: its flags must be "indexed", "not-indexed" or "never-indexed"`);
  }
}
