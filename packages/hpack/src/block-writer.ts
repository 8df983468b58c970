import { allocate } from "@pike/buffer/internal";
import { wideCharacter } from "./field.js";
import { writeHuffman } from "./huffman.js";

/** The longest integer, and what the Huffman writer may write past its limit. */
const SPARE_BYTES = 16;

// Every block is written and taken within one call, so all contexts share this.
const scratch = new Uint8Array(16_384);

/** Writes the primitive types of RFC 7541 §5. */
export class BlockWriter {
  #bytes = scratch;
  #at = 0;

  /** Makes room for a field whose strings have `length` characters in all. */
  reserve(length: number): void {
    const needed = this.#at + length + 3 * SPARE_BYTES;
    if (needed <= this.#bytes.length) return;
    const grown = new Uint8Array(2 * needed);
    grown.set(this.#bytes);
    this.#bytes = grown;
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
      for (let i = 0; i < text.length; i++) {
        const code = text.charCodeAt(i);
        if (code > 0xff) throw wideCharacter(i);
        bytes[start + i] = code;
      }
      this.#at += text.length;
      return;
    }
    this.#at = head;
    this.writeInteger(0x80, 0x7f, length);
    if (this.#at < start) bytes.copyWithin(this.#at, start, start + length);
    this.#at += length;
  }

  finish(): Uint8Array {
    const bytes = this.#bytes;
    const block = allocate(this.#at);
    // Most blocks are so short that a loop costs less than the view that `set` needs.
    if (block.length > 64) block.set(bytes.subarray(0, block.length));
    else for (let i = 0; i < block.length; i++) block[i] = bytes[i];
    return block;
  }
}
