import { toText, type TextEncoding } from "@pike/buffer";

/** A decoder that holds back a character until all of its bytes have come. */
export function textDecoder(encoding: TextEncoding): (bytes: Uint8Array) => string {
  if (encoding === "latin1") return (bytes) => toText(bytes, "latin1");
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  return (bytes) => decoder.decode(bytes, { stream: true });
}

/** How many of `bytes` were decoded to give `text`. */
export function bytesBehind(text: string, bytes: Uint8Array, encoding: TextEncoding): number {
  if (encoding === "latin1") return text.length;
  let high = Buffer.byteLength(text);
  // Each U+FFFD may stand for one, two or three bytes.
  let low = high - 2 * (text.split("\ufffd").length - 1);
  high = Math.min(high, bytes.length);
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (toText(bytes, "utf-8", 0, middle).length <= text.length) low = middle;
    else high = middle - 1;
  }
  return low;
}
