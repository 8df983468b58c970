import { toText } from "@pike/buffer";
import { checkBytes } from "@pike/buffer/internal";
import { FormatError } from "@pike/core";
import { wideCharacter } from "./field.js";

/** The code lengths of RFC 7541 appendix B. The code is canonical, so they define it. */
const LENGTHS = new Uint8Array([
  13, 23, 28, 28, 28, 28, 28, 28, 28, 24, 30, 28, 28, 30, 28, 28, 28, 28, 28, 28, 28, 28, 30, 28, 28, 28, 28, 28, 28,
  28, 28, 28, 6, 10, 10, 12, 13, 6, 8, 11, 10, 10, 8, 11, 8, 6, 6, 6, 5, 5, 5, 6, 6, 6, 6, 6, 6, 6, 7, 8, 15, 6, 12, 10,
  13, 6, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7, 8, 7, 8, 13, 19, 13, 14, 6, 15, 5, 6, 5, 6,
  5, 6, 6, 6, 5, 7, 7, 6, 6, 6, 5, 6, 7, 6, 5, 5, 6, 7, 7, 7, 7, 7, 15, 11, 14, 13, 28, 20, 22, 20, 20, 22, 22, 22, 23,
  22, 23, 23, 23, 23, 23, 24, 23, 24, 24, 22, 23, 24, 23, 23, 23, 23, 21, 22, 23, 22, 23, 23, 24, 22, 21, 20, 22, 22,
  23, 23, 21, 23, 22, 22, 24, 21, 22, 23, 23, 21, 21, 22, 21, 23, 22, 23, 23, 20, 22, 22, 22, 23, 22, 22, 23, 26, 26,
  20, 19, 22, 23, 22, 25, 26, 26, 26, 27, 27, 26, 24, 25, 19, 21, 26, 27, 27, 26, 27, 24, 21, 21, 26, 26, 28, 27, 27,
  27, 20, 24, 20, 21, 22, 21, 21, 23, 22, 22, 25, 25, 24, 24, 26, 23, 26, 27, 26, 26, 27, 27, 27, 27, 27, 28, 27, 27,
  27, 27, 27, 26, 30,
]);
const EOS = 256;
const LONGEST = 30;
const WINDOW = 12;
/** What fits in a word beside an unfinished byte. */
const STEP_BITS = 24;

const CODES = new Int32Array(LENGTHS.length);
const SYMBOLS_BY_CODE = new Uint16Array(LENGTHS.length);
// By length: the first code that is too high for it, and what turns a code into a place in SYMBOLS_BY_CODE.
const CODE_LIMITS = new Int32Array(LONGEST + 1);
const CODE_OFFSETS = new Int32Array(LONGEST + 1);
/** By the next 12 bits: up to two symbols, as `count << 24 | second << 16 | first << 8 | bits`; 0 for a longer code. */
const STEPS = new Int32Array(1 << WINDOW);

for (let length = 1, code = 0, place = 0; length <= LONGEST; length++, code <<= 1) {
  CODE_OFFSETS[length] = place - code;
  for (let symbol = LENGTHS.indexOf(length); symbol >= 0; symbol = LENGTHS.indexOf(length, symbol + 1)) {
    SYMBOLS_BY_CODE[place++] = symbol;
    CODES[symbol] = code++;
  }
  CODE_LIMITS[length] = code;
}
for (const first of SYMBOLS_BY_CODE) {
  const spare = WINDOW - LENGTHS[first];
  if (spare < 0) break;
  const start = CODES[first] << spare;
  STEPS.fill((1 << 24) | (first << 8) | LENGTHS[first], start, start + (1 << spare));
  for (const second of SYMBOLS_BY_CODE) {
    const rest = spare - LENGTHS[second];
    if (rest < 0) break;
    const from = start + (CODES[second] << rest);
    STEPS.fill((2 << 24) | (second << 16) | (first << 8) | (WINDOW - rest), from, from + (1 << rest));
  }
}

const scratch = new Uint8Array(8192);

/** Encodes text of one character for each byte with HPACK's Huffman code. */
export function huffmanEncode(text: string): Uint8Array {
  if (typeof text !== "string") throw new TypeError(`The text must be a string, got ${typeof text}`);
  const bytes = new Uint8Array(4 * text.length + 4);
  return bytes.slice(0, writeHuffman(text, new DataView(bytes.buffer), 0, bytes.length));
}

/** Decodes HPACK's Huffman code. Bad padding or the EOS symbol is a `FormatError`. */
export function huffmanDecode(bytes: Uint8Array): string {
  checkBytes(bytes);
  return readHuffman(bytes, 0, bytes.length);
}

/** Returns where the code ends. Gives up once that is `limit` or more, having written at most 4 bytes past it. */
export function writeHuffman(text: string, out: DataView, at: number, limit: number): number {
  const end = text.length;
  // The last `count` of `bits`, under 8, are in a byte that is not full. Every step stores a whole word, padding
  // included, since a branch on whether a store is due could not be predicted.
  let bits = 0;
  let count = 0;
  let i = 0;
  // Two symbols at a time, for as long as they are common ones.
  for (; i + 1 < end && at < limit; i += 2) {
    const first = text.charCodeAt(i);
    const second = text.charCodeAt(i + 1);
    if ((first | second) > 0xff) break;
    const shift = LENGTHS[second];
    const length = LENGTHS[first] + shift;
    if (length > STEP_BITS) break;
    bits = (bits << length) | (CODES[first] << shift) | CODES[second];
    count = (count + length) | 0;
    out.setInt32(at, (bits << (32 - count)) | (-1 >>> count));
    at = (at + (count >> 3)) | 0;
    count &= 7;
  }
  for (; i < end && at < limit; i++) {
    const symbol = text.charCodeAt(i);
    if (symbol > 0xff) throw wideCharacter(i);
    let length = LENGTHS[symbol];
    if (length > STEP_BITS) {
      length -= 8;
      bits = (bits << 8) | (CODES[symbol] >>> length);
      out.setUint8(at++, bits >>> count);
    }
    bits = (bits << length) | (CODES[symbol] & ((1 << length) - 1));
    count += length;
    out.setInt32(at, (bits << (32 - count)) | (-1 >>> count));
    at += count >> 3;
    count &= 7;
  }
  return at + ((count + 7) >> 3);
}

export function readHuffman(bytes: Uint8Array, start: number, end: number): string {
  // The shortest code has 5 bits.
  const room = 2 * (end - start) + 2;
  const out = room <= scratch.length ? scratch : new Uint8Array(room);
  let length = 0;
  let at = start;
  let bits = 0;
  let count = 0;
  for (;;) {
    if (count < WINDOW && at + 1 < end) {
      bits = (bits << 16) | (bytes[at] << 8) | bytes[at + 1];
      at += 2;
      count += 16;
    }
    const step = count < WINDOW ? 0 : STEPS[(bits >>> (count - WINDOW)) & ((1 << WINDOW) - 1)];
    if (step !== 0) {
      out[length] = step >>> 8;
      out[length + 1] = step >>> 16;
      length += step >>> 24;
      count -= step & 0xff;
      continue;
    }
    // A rare symbol, or one of the last few: a bit at a time.
    let code = 0;
    let width = 0;
    do {
      if (count === 0) {
        if (at === end) {
          // RFC 7541 §5.2: padding is at most 7 bits, all ones.
          if (width > 7 || code !== (1 << width) - 1) throw badCode("its padding is wrong", end - 1);
          return toText(out, "latin1", 0, length);
        }
        bits = bytes[at++];
        count = 8;
      }
      code = (code << 1) | ((bits >>> --count) & 1);
    } while (code >= CODE_LIMITS[++width]);
    const symbol = SYMBOLS_BY_CODE[code + CODE_OFFSETS[width]];
    if (symbol === EOS) throw badCode("it holds the EOS symbol", at - 1 - (count >> 3));
    out[length++] = symbol;
  }
}

function badCode(reason: string, offset: number): FormatError {
  return new FormatError("BAD_HUFFMAN", `Cannot decode a Huffman string: ${reason}, at byte ${offset}`, { offset });
}
