import { allocate } from "@pike/buffer/internal";
import { writeHuffman } from "./huffman.js";

// Every block is written and taken within one call, so all contexts share this.
const scratch = new Uint8Array(16_384);

/** Writes the primitive types of RFC 7541 §5. */
export class BlockWriter {
  readonly #bytes: Uint8Array;
  #at = 0;

  /** `room` is at least the length of all the strings, and 16 more bytes for each string and size update. */
  constructor(room: number) {
    this.#bytes = room <= scratch.length ? scratch : new Uint8Array(room);
  }

  /** `pattern` is the bits above the prefix, which `mask` covers. */
  writeInteger(pattern: number, mask: number, value: number): void {
    const bytes = this.#bytes;
    if (value < mask) {
      bytes[this.#at++] = pattern | value;
      return;
    }
    bytes[this.#at++] = pattern | mask;
    for (value -= mask; value >= 0x80; value >>>= 7) bytes[this.#at++] = value | 0x80;
    bytes[this.#at++] = value;
  }

  /** Uses the Huffman code where it is shorter. */
  writeString(text: string): void {
    const bytes = this.#bytes;
    const head = this.#at;
    this.writeInteger(0, 0x7f, text.length);
    const start = this.#at;
    const length = writeHuffman(text, bytes, start, start + text.length) - start;
    if (length >= text.length) {
      for (let i = 0; i < text.length; i++) bytes[start + i] = text.charCodeAt(i);
      this.#at += text.length;
      return;
    }
    this.#at = head;
    this.writeInteger(0x80, 0x7f, length);
    if (this.#at < start) bytes.copyWithin(this.#at, start, start + length);
    this.#at += length;
  }

  finish(): Uint8Array {
    const length = this.#at;
    if (length <= 64) return this.#bytes.slice(0, length);
    const block = allocate(length);
    block.set(this.#bytes.subarray(0, length));
    return block;
  }
}
