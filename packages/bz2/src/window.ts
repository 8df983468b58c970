import { EMPTY } from "@pike/buffer/internal";
import { byteOf } from "./format.js";

/** The input that is still needed. Offsets and bit positions count from the start of all input. */
export class Window {
  end = 0;
  #bytes = EMPTY;
  #base = 0;

  /** Adds `chunk`, and may let go of the bytes before `keep`. */
  append(chunk: Uint8Array, keep: number): void {
    if (this.end - this.#base + chunk.length > this.#bytes.length) {
      const kept = this.from(keep);
      const needed = kept.length + chunk.length;
      if (2 * needed > this.#bytes.length) this.#bytes = new Uint8Array(3 * needed);
      this.#bytes.set(kept);
      this.#base = keep;
    }
    this.#bytes.set(chunk, this.end - this.#base);
    this.end += chunk.length;
  }

  /** A view, valid until the next `append`. */
  from(start: number, end = this.end): Uint8Array {
    return this.#bytes.subarray(start - this.#base, end - this.#base);
  }

  /** Reads up to 48 bits, which must be in the window. */
  bits(position: number, count: number): number {
    if (count > 24) return this.bits(position, count - 24) * 2 ** 24 + this.bits(position + count - 24, 24);
    const bytes = this.#bytes;
    const at = byteOf(position) - this.#base;
    const word = (bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3];
    return (word << (position % 8)) >>> (32 - count);
  }
}
