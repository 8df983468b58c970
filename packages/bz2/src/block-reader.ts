import { byteOf, MARK_BITS } from "./format.js";
import { acquireKernel, releaseKernel, withKernel } from "./kernel.js";
import { derandomise } from "./randomised.js";

/** A block whose CRC is right. */
export interface Block {
  kind: "block";
  /** Its data; or, if that is over 2 MiB, the data with its runs still collapsed. */
  bytes: Uint8Array;
  isCollapsed: boolean;
  size: number;
  collapsedSize: number;
  crc: number;
  /** Its length in the input, in bits. */
  bits: number;
}

export interface Damage {
  kind: "damage";
  bytes: Uint8Array;
  code: string;
  reason: string;
  /** Counted from the start of the block. */
  bit: number;
}

const DONE = 0;
const NEEDS_INPUT = 1;
const REASONS: Record<number, string> = {
  2: "a block's Huffman tables are wrong",
  3: "a block has a code that its table lacks",
  4: "a block is too long",
};

/** Twice the longest header that has no needless steps in its tables. */
const WINDOW_BYTES = 64 * 1024;
const WHOLE_BYTES = 2 * 1024 * 1024;
const PIECE_BYTES = 256 * 1024;

/** Decodes one block, as its input arrives. */
export class BlockReader {
  readonly #kernel = acquireKernel();
  #bit = MARK_BITS;
  #hasHeader = false;

  /** The block starts at bit `start` of `input`. If this returns nothing, call it again with more input. The bytes are a view of the kernel. */
  read(input: Uint8Array, start: number): Block | Damage | undefined {
    const { wasm, bytes } = this.#kernel;
    for (;;) {
      const from = byteOf(start + this.#bit);
      const window = input.subarray(from, from + WINDOW_BYTES);
      const skip = (start + this.#bit) % 8;
      bytes.set(window, this.#kernel.input);
      const status = this.#hasHeader ? wasm.readSymbols(skip, window.length) : wasm.readHeader(skip, window.length);
      if (status !== NEEDS_INPUT || this.#hasHeader) this.#bit += wasm.position.value - skip;
      if (status === NEEDS_INPUT) {
        if (window.length < WINDOW_BYTES) return undefined;
        if (!this.#hasHeader) return this.#damage("BAD_DATA", "a block's header is too long");
      } else if (status !== DONE) {
        return this.#damage("BAD_DATA", REASONS[status]);
      } else if (this.#hasHeader) {
        return this.#restore();
      } else {
        this.#hasHeader = true;
      }
    }
  }

  close(): void {
    releaseKernel(this.#kernel);
  }

  #restore(): Block | Damage {
    const { wasm, bytes, packed, output } = this.#kernel;
    const collapsedSize = wasm.blockLength.value;
    if (wasm.origin.value >= collapsedSize)
      return this.#damage("BAD_DATA", "a block starts past its end", MARK_BITS + 33);
    wasm.unsortBlock(collapsedSize, wasm.origin.value);
    const collapsed = bytes.subarray(packed, packed + collapsedSize);
    if (wasm.isRandomised.value) derandomise(collapsed);
    let size = 0;
    let crc = -1;
    let pieces = 0;
    for (let at = 0; at < collapsedSize; at += wasm.consumed.value, pieces++) {
      const length = wasm.expandRuns(packed + at, collapsedSize - at, output, WHOLE_BYTES);
      if (length < 0) return this.#damage("BAD_DATA", "a block ends inside a run");
      crc = wasm.updateCrc(crc, output, length);
      size += length;
    }
    if (~crc !== wasm.blockCrc.value) return this.#damage("BAD_CRC", "a block's CRC is wrong", MARK_BITS);
    const isCollapsed = pieces > 1;
    const data = isCollapsed ? collapsed : bytes.subarray(output, output + size);
    return { kind: "block", bytes: data, isCollapsed, size, collapsedSize, crc: ~crc >>> 0, bits: this.#bit };
  }

  #damage(code: string, reason: string, bit = this.#bit): Damage {
    return { kind: "damage", bytes: new Uint8Array(0), code, reason, bit };
  }
}

/** The data of a collapsed block, in pieces. One block can hold 45 MB. */
export function* expand(collapsed: Uint8Array): Generator<Uint8Array, void, void> {
  for (let rest = collapsed; rest.length > 0;) {
    yield withKernel(({ wasm, bytes, packed, output }) => {
      // The output fills up long before this cut is reached.
      const part = rest.subarray(0, 2 * PIECE_BYTES);
      bytes.set(part, packed);
      const length = wasm.expandRuns(packed, part.length, output, PIECE_BYTES);
      rest = rest.subarray(wasm.consumed.value);
      return bytes.slice(output, output + length);
    });
  }
}
