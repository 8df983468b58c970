import { FormatError } from "@pike/core";
import { allocate, checkWidth, EMPTY, toBytes, toHex, toText, type ByteOrder, type TextEncoding } from "./bytes.js";

// Thrown in place of an error inside `attempt`, where a stack trace would cost more than the parse.
const INCOMPLETE = Symbol("incomplete input");

/**
 * Reads values from the front of bytes that may still be arriving.
 *
 * Reading past the end throws a `FormatError` with the code `TRUNCATED` and consumes nothing. Bytes are returned as
 * views, not copies, and stay valid: the reader never overwrites memory.
 */
export class ByteReader {
  #bytes: Uint8Array;
  #at = 0;
  #end: number;
  /** The offset of `#bytes[0]` in the whole input. */
  #base = 0;
  #attempts = 0;

  constructor(bytes: Uint8Array = EMPTY) {
    this.#bytes = toBytes(bytes);
    this.#end = bytes.length;
  }

  /** The number of unread bytes. */
  get remaining(): number {
    return this.#end - this.#at;
  }

  /** The position of the next byte in the whole input. */
  get offset(): number {
    return this.#base + this.#at;
  }

  /** Moves within the input, back as far as what was unread at the last `push`. */
  set offset(offset: number) {
    const at = offset - this.#base;
    if (!Number.isInteger(at) || at < 0 || at > this.#end) {
      throw new RangeError(
        `Cannot move to byte ${offset}: the reader holds ${this.#base} to ${this.#base + this.#end}`,
      );
    }
    this.#at = at;
  }

  /** Appends input, and lets go of what has been read. `chunk` may be kept without a copy, so do not change it. */
  push(chunk: Uint8Array): this {
    chunk = toBytes(chunk);
    const unread = this.remaining;
    if (unread > 0 && this.#end + chunk.length <= this.#bytes.length) {
      this.#bytes.set(chunk, this.#end);
      this.#end += chunk.length;
      return this;
    }
    let bytes = chunk;
    if (unread > 0) {
      // Room to double, so that input that drips in is copied a constant number of times.
      bytes = allocate(2 * unread + chunk.length);
      bytes.set(this.peek());
      bytes.set(chunk, unread);
    }
    this.#base += this.#at;
    this.#bytes = bytes;
    this.#at = 0;
    this.#end = unread + chunk.length;
    return this;
  }

  /** Runs `parse`. If it runs out of input, rewinds and returns `undefined`, so that it can run again after a `push`. */
  attempt<T>(parse: (reader: this) => T): T | undefined {
    const start = this.#at;
    this.#attempts++;
    try {
      return parse(this);
    } catch (error) {
      this.#at = start;
      if (error === INCOMPLETE) return undefined;
      throw error;
    } finally {
      this.#attempts--;
    }
  }

  /** A view of up to `length` unread bytes, which stay unread. */
  peek(length: number = this.remaining): Uint8Array {
    return this.#bytes.subarray(this.#at, Math.min(this.#at + length, this.#end));
  }

  /** The unread byte `index` places ahead, or `undefined` if it has not arrived. */
  peekUint8(index = 0): number | undefined {
    return index >= 0 && index < this.remaining ? this.#bytes[this.#at + index] : undefined;
  }

  /** How far ahead `needle` first occurs, looking from `from` bytes ahead; -1 if it does not. */
  indexOf(needle: number | Uint8Array, from = 0): number {
    const unread = this.#end === this.#bytes.length ? this.#bytes : this.#bytes.subarray(0, this.#end);
    const isByte = typeof needle === "number";
    if (!isByte && needle.length === 0) throw new RangeError("Cannot search for an empty string of bytes");
    for (let at = this.#at + from; (at = unread.indexOf(isByte ? needle : needle[0], at)) >= 0; at++) {
      if (isByte || needle.every((byte, i) => unread[at + i] === byte)) return at - this.#at;
    }
    return -1;
  }

  /** Passes over `length` bytes. */
  skip(length: number): this {
    this.#take(length);
    return this;
  }

  /** A view of the next `length` bytes; by default, of all that remain. */
  readBytes(length: number = this.remaining): Uint8Array {
    const start = this.#take(length);
    return this.#bytes.subarray(start, this.#at);
  }

  /** The next `length` bytes as text; by default, all that remain. */
  readText(length: number = this.remaining, encoding: TextEncoding = "utf-8"): string {
    const start = this.#take(length);
    return toText(this.#bytes, encoding, start, this.#at);
  }

  /** One byte. */
  readUint8(): number {
    return this.#bytes[this.#take(1)];
  }

  /** An unsigned big-endian integer of 2 bytes. */
  readUint16(): number {
    const at = this.#take(2);
    return (this.#bytes[at] << 8) | this.#bytes[at + 1];
  }

  /** An unsigned big-endian integer of 4 bytes. */
  readUint32(): number {
    const at = this.#take(4);
    const bytes = this.#bytes;
    return ((bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3]) >>> 0;
  }

  /** An unsigned integer of 1 to 6 bytes. */
  readUint(width: number, order: ByteOrder = "big"): number {
    checkWidth(width, 6);
    const at = this.#take(width);
    let value = 0;
    for (let i = 0; i < width; i++) value = value * 256 + this.#bytes[order === "big" ? at + i : at + width - 1 - i];
    return value;
  }

  /** A two's complement integer of 1 to 6 bytes. */
  readInt(width: number, order: ByteOrder = "big"): number {
    const value = this.readUint(width, order);
    return value < 2 ** (8 * width - 1) ? value : value - 2 ** (8 * width);
  }

  /** An unsigned integer of any width. */
  readBigUint(width: number, order: ByteOrder = "big"): bigint {
    checkWidth(width, Infinity);
    const bytes = this.readBytes(width);
    return BigInt(`0x${toHex(order === "big" ? bytes : bytes.toReversed())}`);
  }

  /** A two's complement integer of any width. */
  readBigInt(width: number, order: ByteOrder = "big"): bigint {
    return BigInt.asIntN(8 * width, this.readBigUint(width, order));
  }

  /** A view of the bytes that follow a length of `lengthWidth` bytes. */
  readPrefixed(lengthWidth: number, order: ByteOrder = "big"): Uint8Array {
    const start = this.#at;
    const length = lengthWidth > 6 ? Number(this.readBigUint(lengthWidth, order)) : this.readUint(lengthWidth, order);
    if (length <= this.remaining) return this.readBytes(length);
    this.#at = start;
    return this.#truncated(`${lengthWidth + length} bytes`);
  }

  /** The items that fill a length-prefixed run of bytes, as in a TLS vector. */
  readArray<T>(lengthWidth: number, readItem: (reader: ByteReader) => T, order: ByteOrder = "big"): T[] {
    const inner = new ByteReader(this.readPrefixed(lengthWidth, order));
    inner.#base = this.offset - inner.remaining;
    const items: T[] = [];
    for (let before; (before = inner.remaining) > 0;) {
      items.push(readItem(inner));
      if (inner.remaining >= before) throw new TypeError("Cannot read an array: readItem consumed nothing");
    }
    return items;
  }

  /** A view of the bytes before `delimiter`, which is consumed too. `readUntil(0)` reads a C string. */
  readUntil(delimiter: number | Uint8Array): Uint8Array {
    const length = this.indexOf(delimiter);
    if (length < 0) this.#truncated("a delimiter");
    const bytes = this.readBytes(length);
    this.#at += typeof delimiter === "number" ? 1 : delimiter.length;
    return bytes;
  }

  /** A line without its LF or CRLF, or `null` if no whole line has arrived. */
  readLine(encoding: TextEncoding = "utf-8"): string | null {
    const length = this.indexOf(0x0a);
    if (length < 0) return null;
    const start = this.#take(length + 1);
    const hasCr = length > 0 && this.#bytes[start + length - 1] === 0x0d;
    return toText(this.#bytes, encoding, start, start + length - (hasCr ? 1 : 0));
  }

  /** Consumes `length` bytes and returns the index of the first. */
  #take(length: number): number {
    const start = this.#at;
    if (length > this.#end - start) this.#truncated(`${length} bytes`);
    if (length < 0 || !Number.isInteger(length)) throw new RangeError(`Cannot read ${length} bytes`);
    this.#at = start + length;
    return start;
  }

  #truncated(wanted: string): never {
    if (this.#attempts > 0) throw INCOMPLETE;
    const message = `Input ends too soon: expected ${wanted} at byte ${this.offset}, but ${this.remaining} remain`;
    throw new FormatError("TRUNCATED", message, { offset: this.offset });
  }
}
