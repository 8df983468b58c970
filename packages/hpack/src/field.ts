import { staticIndexOf } from "./static-table.js";

/**
 * How a field that is not already in a table is sent (RFC 7541 §6.2): added to the dynamic table, kept out of it, or
 * kept out of it and of every proxy's table too.
 */
export type Indexing = "indexed" | "not-indexed" | "never-indexed";

/** A decoded field. Its strings have one character for each byte. `flags` is there only for a never-indexed field. */
export type Field = [name: string, value: string, flags?: Indexing];

/** A field to encode. Without `flags`, the encoder chooses. */
export type FieldInput = readonly [name: string, value: string, flags?: Indexing];

const WIDE = /[^\0-\xff]/;

/** The messages leave the text out, since it may be a credential. */
export function checkText(text: unknown, what: string): void {
  if (typeof text !== "string") throw new TypeError(`Cannot encode ${what}: it must be a string, got ${typeof text}`);
  if (WIDE.test(text)) {
    throw new RangeError(`Cannot encode ${what}: the character at index ${text.search(WIDE)} is above U+00FF`);
  }
}

/** Returns the index of the name in the static table, or 0. */
export function checkField(field: FieldInput): number {
  if (!Array.isArray(field)) throw new TypeError("Cannot encode a field: it must be an array, [name, value]");
  const nameIndex = staticIndexOf(field[0]);
  if (nameIndex === 0) checkText(field[0], "a field's name");
  checkText(field[1], "a field's value");
  const flags: unknown = field[2];
  if (flags !== undefined && flags !== "indexed" && flags !== "not-indexed" && flags !== "never-indexed") {
    throw new RangeError(`Cannot encode a field: its flags must be "indexed", "not-indexed" or "never-indexed"`);
  }
  return nameIndex;
}
