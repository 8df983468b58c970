import { zlib } from "./engine.js";

/** node:zlib's `crc32` gives 0 for some empty arrays, whatever it should continue from. */
export const crc32 = (bytes: Uint8Array, crc = 0): number => (bytes.length > 0 ? zlib().crc32(bytes, crc) : crc);

/** RFC 1950 §8.2. */
export function adler32(bytes: Uint8Array, adler = 1): number {
  let low = adler & 0xffff;
  let high = adler >>> 16;
  for (let at = 0; at < bytes.length; low %= 65521, high %= 65521) {
    // Few enough that the sums stay below 2^31.
    for (const end = Math.min(at + 3800, bytes.length); at < end; at++) {
      low = (low + bytes[at]) | 0;
      high = (high + low) | 0;
    }
  }
  return ((high << 16) | low) >>> 0;
}
