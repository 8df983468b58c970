/** A name in lower case, and a value of one byte a character. */
export type Field = readonly [name: string, value: string, ...rest: unknown[]];

/** A header's value. An array is sent as one field for each item, and `null` removes a default. */
export type HeaderValue = string | number | readonly string[] | null | undefined;

/** Headers by name, or as pairs, such as a `Map`, WHATWG `Headers` or a response's own. */
export type HeadersInput = Readonly<Record<string, HeaderValue>> | Iterable<readonly [string, HeaderValue]>;

export const TOKEN: RegExp = /^[\w!#$%&'*+.^`|~-]+$/;
const BAD_VALUE = /[^\t\x20-\x7e\x80-\xff]/;

/** The header fields of a message. Names are in any case; values have one character for each byte. */
export class HttpHeaders implements Iterable<[name: string, value: string]> {
  readonly #fields: readonly Field[];

  /** @internal */
  constructor(fields: readonly Field[]) {
    this.#fields = fields;
  }

  /** The value of `name`, with those of repeated fields joined by commas, or `undefined`. */
  get(name: string): string | undefined {
    const wanted = name.toLowerCase();
    let joined: string | undefined;
    for (const field of this.#fields) {
      if (field[0] !== wanted) continue;
      joined = joined === undefined ? field[1] : `${joined}${wanted === "cookie" ? ";" : ","} ${field[1]}`;
    }
    return joined;
  }

  /** The value of each field called `name`, as Set-Cookie needs. */
  getAll(name: string): string[] {
    const wanted = name.toLowerCase();
    return this.#fields.filter((field) => field[0] === wanted).map((field) => field[1]);
  }

  /** Whether there is a field called `name`. */
  has(name: string): boolean {
    return this.get(name) !== undefined;
  }

  /** The fields in the order sent, with names in lower case. */
  *[Symbol.iterator](): IterableIterator<[name: string, value: string]> {
    for (const [name, value] of this.#fields) yield [name, value];
  }

  /** The values by name, as {@link get} gives them. */
  toJSON(): Record<string, string> {
    const byName = new Map<string, Field[]>();
    for (const field of this.#fields) if (!byName.get(field[0])?.push(field)) byName.set(field[0], [field]);
    return Object.fromEntries([...byName].map(([name, fields]) => [name, new HttpHeaders(fields).get(name)!]));
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): unknown {
    return this.toJSON();
  }
}

export const NO_HEADERS: HttpHeaders = new HttpHeaders([]);

/** A caller's header: the name as it was spelt, and the checked values. None means that it is not sent. */
export interface OutgoingHeader {
  name: string;
  values: string[];
}

/** Checks a caller's headers, and groups them by their names in lower case. */
export function collectHeaders(input: HeadersInput): Map<string, OutgoingHeader> {
  if (typeof input !== "object" || input === null) throw new TypeError("The headers must be an object or pairs");
  const headers = new Map<string, OutgoingHeader>();
  for (const [name, value] of Symbol.iterator in input ? input : Object.entries(input)) {
    if (value === undefined) continue;
    if (!TOKEN.test(name)) throw new TypeError(`${JSON.stringify(name)} is not a valid header name`);
    const key = name.toLowerCase();
    const values = value === null ? [] : Array.isArray(value) ? value : [value];
    const header = headers.get(key) ?? { name, values: [] };
    for (const item of values) header.values.push(checkValue(name, item));
    headers.set(key, header);
  }
  return headers;
}

/** The value is not quoted in the error, since it may be a secret. */
export function checkValue(name: string, value: unknown): string {
  if (typeof value === "number") return String(value);
  if (typeof value === "string" && !BAD_VALUE.test(value)) return trimSpace(value);
  throw new TypeError(`The header ${name} must be text without line breaks, controls or characters above U+00FF`);
}

/** Trims spaces and tabs only: U+00A0, which `trim` takes too, may be the last byte of a UTF-8 character. */
export function trimSpace(text: string, start = 0, end = text.length): string {
  while (start < end && isSpace(text.charCodeAt(start))) start++;
  while (end > start && isSpace(text.charCodeAt(end - 1))) end--;
  return text.slice(start, end);
}

export function isSpace(code: number): boolean {
  return code === 0x20 || code === 0x09;
}

/** The items of a comma-separated header, in lower case. */
export function splitList(value: string | undefined): string[] {
  if (value === undefined) return [];
  const items = value.toLowerCase().split(",");
  return items.map((item) => trimSpace(item)).filter((item) => item !== "");
}
