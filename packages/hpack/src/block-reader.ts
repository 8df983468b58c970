import { toText } from "@pike/buffer";
import { FormatError } from "@pike/core";
import { readHuffman } from "./huffman.js";

/** Reads the primitive types of RFC 7541 §5. */
export class BlockReader {
  at = 0;

  constructor(readonly bytes: Uint8Array) {}

  /** The caller has seen that there is a first byte. `mask` covers the prefix. */
  readInteger(mask: number): number {
    const start = this.at;
    let value = this.bytes[this.at++] & mask;
    if (value < mask) return value;
    for (let scale = 1; scale <= 2 ** 28; scale *= 128) {
      if (this.at === this.bytes.length) throw this.#truncated();
      const byte = this.bytes[this.at++];
      value += (byte & 0x7f) * scale;
      if (byte < 0x80 && value < 2 ** 32) return value;
    }
    throw badBlock("BAD_INTEGER", "an integer has more than 32 bits", start);
  }

  readString(): string {
    if (this.at === this.bytes.length) throw this.#truncated();
    const isHuffman = this.bytes[this.at] >= 0x80;
    const length = this.readInteger(0x7f);
    const start = this.at;
    if (length > this.bytes.length - start) throw this.#truncated();
    this.at += length;
    return isHuffman ? readHuffman(this.bytes, start, this.at) : toText(this.bytes, "latin1", start, this.at);
  }

  #truncated(): FormatError {
    return badBlock("TRUNCATED", "it ends inside a field", this.bytes.length);
  }
}

export function badBlock(code: string, reason: string, offset: number): FormatError {
  return new FormatError(code, `Cannot decode a header block: ${reason}, at byte ${offset}`, { offset });
}
