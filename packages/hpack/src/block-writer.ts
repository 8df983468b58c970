import { wideCharacter } from "./field.js";
import { writeHuffman } from "./huffman.js";
import { copyBlock } from "./slab.js";

/** Two table size updates, and what the Huffman writer may write past its limit. */
const SPARE_BYTES = 24;

// Every block is written and taken within one call, so all contexts share this.
const scratch = new Uint8Array(16_384);
const scratchView = new DataView(scratch.buffer);

/** Writes the primitive types of RFC 7541 §5. */
export class BlockWriter {
  readonly #bytes: Uint8Array;
  readonly #view: DataView;
  #at = 0;

  /** `size` is that of all the fields, whose 32 bytes each are more than their integers take. */
  constructor(size: number) {
    const fits = size + SPARE_BYTES <= scratch.length;
    this.#bytes = fits ? scratch : new Uint8Array(size + SPARE_BYTES);
    this.#view = fits ? scratchView : new DataView(this.#bytes.buffer);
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
    const length = writeHuffman(text, this.#view, start, start + text.length) - start;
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
    return copyBlock(this.#view, this.#at) ?? this.#bytes.slice(0, this.#at);
  }
}
