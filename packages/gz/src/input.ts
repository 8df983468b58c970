import { concatBytes } from "@pike/buffer";
import { EMPTY } from "@pike/buffer/internal";

/** A parser that yields `undefined` when it needs the next chunk. */
export type Parse<T> = Generator<undefined, T, void>;

/** Thrown out of a parser when the input ends too soon. */
export class Truncated extends Error {}

/** The unread input of a parser. Whenever the parser waits, this refers to none of the caller's memory. */
export class Input {
  bytes = EMPTY;
  /** The position of `bytes[0]` in the whole input. */
  offset = 0;
  hasEnded = false;

  push(chunk: Uint8Array): void {
    this.bytes = this.bytes.length > 0 ? concatBytes([this.bytes, chunk]) : chunk;
  }

  skip(length: number): void {
    this.bytes = this.bytes.subarray(length);
    this.offset += length;
  }

  /** Waits until a few bytes are in hand. False if the input ends first. */
  *has(length: number): Parse<boolean> {
    while (this.bytes.length < length) {
      if (this.hasEnded) return false;
      this.bytes = this.bytes.length > 0 ? this.bytes.slice() : EMPTY;
      yield;
    }
    return true;
  }

  *take(length: number): Parse<Uint8Array> {
    const taken = new Uint8Array(length);
    for (let at = 0; at < length;) {
      if (!(yield* this.has(1))) throw new Truncated();
      const part = this.bytes.subarray(0, length - at);
      taken.set(part, at);
      at += part.length;
      this.skip(part.length);
    }
    return taken;
  }
}

/** It takes a range, since a view of a short array makes V8 move that off its heap. */
export function littleEndian(bytes: Uint8Array, start = 0, end = bytes.length): number {
  let sum = 0;
  for (let at = end - 1; at >= start; at--) sum = sum * 256 + bytes[at];
  return sum;
}
