import { toBytes, toText } from "../bytes.js";
import { ByteReader } from "../reader.js";
import { floatWidth, parseFormat, type Directive, type Piece } from "./directives.js";
import type { Fields } from "./types.js";

type Value = number | bigint | string;
/** A field's value and the index after it, or `null` if the input does not match. */
type Scanned = [value: Value, end: number] | null;

const HEX = { digits: /[+-]?(?:0[xX])?[0-9a-fA-F]+/, radix: 16 };
const NUMBERS: Record<string, { digits: RegExp; radix?: number } | undefined> = {
  d: { digits: /[+-]?\d+/, radix: 10 },
  x: HEX,
  X: HEX,
  o: { digits: /[+-]?[0-7]+/, radix: 8 },
  b: { digits: /[+-]?[01]+/, radix: 2 },
  f: { digits: /[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?/ },
};
const LEADING_NUMBERS = new Map(
  Object.entries(NUMBERS).map(([letter, kind]) => [letter, new RegExp(`^[ \\t]*(${kind!.digits.source})`)]),
);

/**
 * Reads fields from the start of `input`. Returns them as a typed tuple, or `null` unless the whole format matches.
 * Text fields are strings for a string, and views for bytes. The README lists the directives.
 * @example
 * ```ts
 * sscanf("GET /a HTTP/1.1", "%s %s HTTP/%d.%d"); // ["GET", "/a", 1, 1]
 * ```
 */
export function sscanf<F extends string>(input: string, format: F): Fields<F, string> | null;
/** Reads fields from bytes. Literal text in the format stands for one byte a character. */
export function sscanf<F extends string>(input: Uint8Array, format: F): Fields<F, Uint8Array> | null;
export function sscanf(input: string | Uint8Array, format: string): unknown[] | null {
  const bytes = typeof input === "string" ? undefined : toBytes(input);
  const text = bytes ? toText(bytes, "latin1") : (input as string);
  const pieces = parseFormat(format);
  const fields: unknown[] = [];
  let at = 0;
  for (const [index, piece] of pieces.entries()) {
    if (typeof piece === "string") {
      if (!text.startsWith(piece, at)) return null;
      at += piece.length;
      continue;
    }
    const scanned = scanField(text, at, piece, pieces[index + 1]);
    if (!scanned) return null;
    const [value, end] = scanned;
    if (!piece.flags.includes("*")) {
      fields.push(bytes && typeof value === "string" ? bytes.subarray(end - value.length, end) : value);
    }
    at = end;
  }
  return fields;
}

function scanField(text: string, at: number, directive: Directive, next: Piece | undefined): Scanned {
  const { letter, width, set } = directive;
  const take = (start: number, length: number): Scanned =>
    length >= 0 && start + length <= text.length ? [text.slice(start, start + length), start + length] : null;

  if (letter === "n") return [at, at];
  if (letter === "s") return take(at, width ?? lengthOfString(text.slice(at), next));
  if (set) {
    set.lastIndex = at;
    const { length } = set.exec(text)![0];
    return width === undefined || length >= width ? take(at, width ?? length) : null;
  }
  if (NUMBERS[letter]) return scanNumber(text, at, directive);
  if (letter === "c" && width === undefined && !directive.flags.includes("+")) {
    const code = text.codePointAt(at);
    return code === undefined ? null : [code, at + (code > 0xffff ? 2 : 1)];
  }
  const binary = scanBinary(text, at, directive);
  return binary && letter === "H" ? take(binary[1], Number(binary[0])) : binary;
}

/** `%s` runs up to whatever follows it in the format. */
function lengthOfString(rest: string, next: Piece | undefined): number {
  if (typeof next === "string") return rest.indexOf(next);
  if (next === undefined || next.letter === "n") return rest.length;
  const start = next.set ? new RegExp(next.set.source.slice(0, -1)) : NUMBERS[next.letter]?.digits;
  if (!start) throw new TypeError(`Cannot tell where %s ends before %${next.letter}: give it a width`);
  const length = rest.search(start);
  return length < 0 && next.set ? rest.length : length;
}

function scanNumber(text: string, at: number, { letter, width }: Directive): Scanned {
  const match = LEADING_NUMBERS.get(letter)!.exec(text.slice(at, width === undefined ? undefined : at + width));
  if (!match) return null;
  const { radix } = NUMBERS[letter]!;
  const value = radix ? parseInt(match[1], radix) : Number(match[1]);
  // An integer that a number cannot hold is no match, rather than a rounded one.
  return radix && !Number.isSafeInteger(value) ? null : [value, at + match[0].length];
}

function scanBinary(text: string, at: number, directive: Directive): Scanned {
  const width = directive.letter === "F" ? floatWidth(directive) : (directive.width ?? 1);
  const field = text.slice(at, at + width);
  if (field.length < width || /[^\0-\xff]/.test(field)) return null;
  const bytes = toBytes(field, "latin1");
  const order = directive.flags.includes("-") ? "little" : "big";
  if (directive.letter === "F") {
    const view = new DataView(bytes.buffer, bytes.byteOffset);
    return [view[width === 4 ? "getFloat32" : "getFloat64"](0, order === "little"), at + width];
  }
  const reader = new ByteReader(bytes);
  const value = directive.flags.includes("+") ? reader.readBigInt(width, order) : reader.readBigUint(width, order);
  return [width > 6 ? value : Number(value), at + width];
}
