import { decode, type DecodeOptions, encode, type EncodeOptions } from "@pike/charset";

export const bytes = (hex: string) => new Uint8Array(Buffer.from(hex.replaceAll(" ", ""), "hex"));
export const latin1 = (text: string) => new Uint8Array(Buffer.from(text, "latin1"));
export const hex = (data: Uint8Array) => Buffer.from(data).toString("hex");
export const range = (first: number, last: number) => Array.from({ length: last - first + 1 }, (_, i) => first + i);

/** The text, or undefined if any of the input is bad. Faster than catching an error. */
export function tryDecode(input: Uint8Array | number[], charset: string, options?: DecodeOptions) {
  let isBad = false;
  const onInvalid = () => ((isBad = true), "");
  const text = decode(Uint8Array.from(input), charset, { ...options, onInvalid });
  return isBad ? undefined : text;
}

/** The bytes in hex, or undefined if the charset lacks any of the text. */
export function tryEncode(text: string, charset: string, options?: EncodeOptions) {
  let isBad = false;
  const onUnmappable = () => ((isBad = true), "");
  const output = encode(text, charset, { ...options, onUnmappable });
  return isBad ? undefined : hex(output);
}

/** Every character below U+10000, or with `planes` in that many planes. */
export function allCharacters(planes = 1) {
  return range(0, planes * 0x10000 - 1)
    .filter((codePoint) => codePoint < 0xd800 || codePoint > 0xdfff)
    .map((codePoint) => String.fromCodePoint(codePoint));
}

/** Those of `characters` that the charset has. */
export function repertoireOf(charset: string, characters: string[], options?: EncodeOptions) {
  const text = characters.join("");
  const isMissing = new Uint8Array(text.length);
  encode(text, charset, { ...options, onUnmappable: (_, offset) => ((isMissing[offset] = 1), "") });
  let end = 0;
  return characters.filter(({ length }) => !isMissing[(end += length) - length]);
}

export function thrownBy(action: () => unknown): unknown {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error("Nothing was thrown");
}

/** Escapes, shifts and lead bytes, which make the most telling damage. */
export const FRAGMENTS = [
  "\x1b$B",
  "\x1b(B",
  "\x1b$)A",
  "\x1b.A",
  "\x1bN",
  "\x1b%G",
  "\x1b",
  "\x0e",
  "~{",
  "+2D3",
  "\xff\xfe",
  "\x81\x30",
  "\x8f",
];
