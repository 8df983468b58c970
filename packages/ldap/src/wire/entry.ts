import { concatBytes } from "@pike/buffer";
import { FormatError } from "@pike/core";
import {
  badValue,
  bytesOf,
  checkText,
  exactText,
  formatGuid,
  formatSid,
  listOf,
  parseFileTime,
  parseGeneralizedTime,
  toBase64,
  type Value,
} from "./values.js";

/** Attributes to write: an object, or name and value pairs such as an {@link Entry}. `undefined` ones are left out. */
export type Attributes =
  | Readonly<Record<string, Value | readonly Value[] | undefined>>
  | Iterable<readonly [string, Value | readonly Value[] | undefined]>;

/** An attribute's name as it was spelt, and as it is compared. */
export interface Name {
  text: string;
  key: string;
}

export function keyOf(name: string): string {
  const key = name.toLowerCase();
  // RFC 4522: the option says how the value travels, and names no other attribute.
  return key.endsWith(";binary") ? key.slice(0, -7) : key;
}

/** Gathers the values under the first spelling of each name. */
export function groupAttributes(attributes: Attributes): [string, Uint8Array[]][] {
  const groups = new Map<string, [string, Uint8Array[]]>();
  for (const [name, values] of Symbol.iterator in attributes ? attributes : Object.entries(attributes)) {
    if (values === undefined) continue;
    const key = keyOf(name);
    const group = groups.get(key) ?? [name, []];
    groups.set(key, group);
    for (const value of listOf(values)) group[1].push(bytesOf(value));
  }
  return [...groups.values()];
}

/** The values of an entry, left in place in the bytes that they came in. */
export class Packed {
  constructor(
    readonly bytes: Uint8Array,
    readonly names: readonly Name[],
    /** For each name: the number of its values, then the start and end of each. */
    readonly spans: readonly number[],
  ) {}

  static from(attributes: Attributes): Packed {
    const groups = groupAttributes(attributes);
    const spans: number[] = [];
    let at = 0;
    for (const [, values] of groups) {
      spans.push(values.length);
      for (const value of values) spans.push(at, (at += value.length));
    }
    const names = groups.map(([text]) => ({ text, key: keyOf(text) }));
    return new Packed(concatBytes(groups.flatMap(([, values]) => values)), names, spans);
  }
}

/** A directory entry. Names are case-insensitive, and values stay bytes until they are asked for as something else. */
export class Entry {
  /** The distinguished name, as the server wrote it. */
  readonly dn: string;
  readonly #packed: Packed;

  /** Makes an entry of your own, for LDIF or a test. */
  constructor(dn: string, attributes?: Attributes);
  /** @internal */
  constructor(dn: string, attributes: Packed);
  constructor(dn: string, attributes: Attributes | Packed = {}) {
    this.dn = attributes instanceof Packed ? dn : checkText(dn, "A DN");
    this.#packed = attributes instanceof Packed ? attributes : Packed.from(attributes);
  }

  /** The names of its attributes, as the server spelt them. */
  get names(): string[] {
    return this.#packed.names.map(({ text }) => text);
  }

  /** Whether it has the attribute, even with no values. */
  has(name: string): boolean {
    const key = keyOf(name);
    return this.#packed.names.some((known) => known.key === key);
  }

  /** The first value as text. Bytes that are not UTF-8 throw `NOT_TEXT`, and are never mangled. */
  get(name: string): string | undefined {
    return this.#read(name, 1, textAt)[0];
  }

  /** All the values as text: none if the attribute is missing. */
  getAll(name: string): string[] {
    return this.#read(name, Infinity, textAt);
  }

  /** A copy of the first value's bytes. */
  getBytes(name: string): Uint8Array | undefined {
    return this.#read(name, 1, bytesAt)[0];
  }

  /** A copy of each value's bytes. */
  getAllBytes(name: string): Uint8Array[] {
    return this.#read(name, Infinity, bytesAt);
  }

  /** The first value as an integer. One that a `number` cannot hold throws. */
  getInteger(name: string): number | undefined {
    const value = this.getBigInt(name);
    if (value === undefined) return undefined;
    if (!Number.isSafeInteger(Number(value))) throw badValue("a number: it needs getBigInt()");
    return Number(value);
  }

  /** The first value as an integer of any size. */
  getBigInt(name: string): bigint | undefined {
    const text = this.get(name);
    if (text === undefined) return undefined;
    if (!/^-?\d+$/.test(text)) throw badValue("an integer");
    return BigInt(text);
  }

  /** The first value, which must be `TRUE` or `FALSE`. */
  getBoolean(name: string): boolean | undefined {
    const text = this.get(name)?.toUpperCase();
    if (text === undefined) return undefined;
    if (text !== "TRUE" && text !== "FALSE") throw badValue("a boolean");
    return text === "TRUE";
  }

  /** The first value as a GeneralizedTime. */
  getDate(name: string): Date | undefined {
    const text = this.get(name);
    return text === undefined ? undefined : parseGeneralizedTime(text);
  }

  /** The first value as an Active Directory file time; `null` means "never". */
  getFileTime(name: string): Date | null | undefined {
    const text = this.get(name);
    return text === undefined ? undefined : parseFileTime(text);
  }

  /** The first value as an Active Directory GUID. */
  getGuid(name: string): string | undefined {
    return this.getAllBytes(name).map(formatGuid)[0];
  }

  /** The first value as a Windows security identifier. */
  getSid(name: string): string | undefined {
    return this.getAllBytes(name).map(formatSid)[0];
  }

  /** Each attribute's name and values: text where they are UTF-8, and bytes otherwise. */
  *[Symbol.iterator](): IterableIterator<[string, (string | Uint8Array)[]]> {
    const { bytes, names, spans } = this.#packed;
    let at = 0;
    for (const { text } of names) {
      const values = [];
      for (let count = spans[at++]; count > 0; count--, at += 2) {
        values.push(exactText(bytes, spans[at], spans[at + 1]) ?? bytes.slice(spans[at], spans[at + 1]));
      }
      yield [text, values];
    }
  }

  /** Plain data, in which a value that is not UTF-8 is `{ base64 }`. */
  toJSON(): {
    /** The distinguished name. */
    dn: string;
    /** The values under each name. */
    attributes: Record<string, (string | Record<"base64", string>)[]>;
  } {
    const pairs = Array.from(this, ([name, values]) => [
      name,
      values.map((value) => (typeof value === "string" ? value : { base64: toBase64(value) })),
    ]);
    return { dn: this.dn, attributes: Object.fromEntries(pairs) };
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): object {
    return { dn: this.dn, ...Object.fromEntries(this) };
  }

  #read<T>(
    name: string,
    max: number,
    convert: (bytes: Uint8Array, start: number, end: number, name: string) => T,
  ): T[] {
    const { bytes, names, spans } = this.#packed;
    const key = keyOf(name);
    const values: T[] = [];
    for (let index = 0, at = 0; index < names.length && values.length < max; index++) {
      const end = at + 1 + 2 * spans[at];
      if (names[index].key === key) {
        for (at++; at < end && values.length < max; at += 2)
          values.push(convert(bytes, spans[at], spans[at + 1], name));
      }
      at = end;
    }
    return values;
  }
}

function textAt(bytes: Uint8Array, start: number, end: number, name: string): string {
  const text = exactText(bytes, start, end);
  if (text !== undefined) return text;
  throw new FormatError("NOT_TEXT", `Cannot read ${name} as text: it is not UTF-8. Use getBytes()`);
}

function bytesAt(bytes: Uint8Array, start: number, end: number): Uint8Array {
  return bytes.slice(start, end);
}
