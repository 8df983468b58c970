import { checkWidth, EMPTY, fromHex, toBytes, type ByteOrder, type TextEncoding } from "./bytes.js";

/** Builds bytes in a buffer that grows. A value that does not fit its field is a `RangeError`, never cut short. */
export class ByteWriter {
  #bytes: Uint8Array;
  #length = 0;

  /** `capacity` is the room to start with. */
  constructor(capacity = 64) {
    this.#bytes = new Uint8Array(capacity);
  }

  /** The number of bytes written. */
  get length(): number {
    return this.#length;
  }

  /** A view of what has been written, valid until the next change. */
  peek(): Uint8Array {
    return this.#bytes.subarray(0, this.#length);
  }

  /** Hands over what has been written, and starts again empty. */
  drain(): Uint8Array {
    const length = this.#length;
    this.#length = 0;
    // Copying a little costs less than a new buffer; handing over a lot costs less than copying it.
    if (length <= 4096) return this.#bytes.slice(0, length);
    const bytes = this.#bytes.subarray(0, length);
    this.#bytes = EMPTY;
    return bytes;
  }

  /** Drops all but the first `length` bytes. */
  truncate(length: number): this {
    if (!Number.isInteger(length) || length < 0 || length > this.#length) {
      throw new RangeError(`Cannot truncate to ${length} bytes: ${this.#length} have been written`);
    }
    this.#length = length;
    return this;
  }

  /** Copies `bytes` in. */
  writeBytes(bytes: Uint8Array): this {
    bytes = toBytes(bytes);
    const at = this.#reserve(bytes.length);
    this.#bytes.set(bytes, at);
    return this;
  }

  /** Text, with no length and no terminator. */
  writeText(text: string, encoding: TextEncoding = "utf-8"): this {
    if (text.length > 64) return this.writeBytes(toBytes(text, encoding));
    const at = this.#reserve(text.length);
    for (let i = 0; i < text.length; i++) {
      const code = text.charCodeAt(i);
      if (code > 0x7f) return this.truncate(at).writeBytes(toBytes(text, encoding));
      this.#bytes[at + i] = code;
    }
    return this;
  }

  /** Text and CRLF. A CR or LF inside it is a `RangeError`. */
  writeLine(text: string, encoding: TextEncoding = "utf-8"): this {
    if (/[\r\n]/.test(text)) throw new RangeError("Cannot write a line that contains CR or LF");
    return this.writeText(text, encoding).writeUint16(0x0d0a);
  }

  /** One byte. */
  writeUint8(value: number): this {
    if ((value & 0xff) !== value) throw doesNotFit(value, 1);
    const at = this.#reserve(1);
    this.#bytes[at] = value;
    return this;
  }

  /** An unsigned big-endian integer of 2 bytes. */
  writeUint16(value: number): this {
    if ((value & 0xffff) !== value) throw doesNotFit(value, 2);
    const at = this.#reserve(2);
    this.#bytes[at] = value >>> 8;
    this.#bytes[at + 1] = value;
    return this;
  }

  /** An unsigned big-endian integer of 4 bytes. */
  writeUint32(value: number): this {
    if (value >>> 0 !== value) throw doesNotFit(value, 4);
    return this.writeUint16(value >>> 16).writeUint16(value & 0xffff);
  }

  /** An unsigned integer of any width. Above 2^53 it must be a `bigint`. */
  writeUint(value: number | bigint, width: number, order: ByteOrder = "big"): this {
    const at = this.#length;
    checkUint(value, width);
    this.#reserve(width);
    return this.setUint(at, value, width, order);
  }

  /** A two's complement integer of any width. */
  writeInt(value: number | bigint, width: number, order: ByteOrder = "big"): this {
    checkWidth(width, Infinity);
    const isExact = typeof value === "bigint" || Number.isSafeInteger(value);
    if (!isExact || BigInt.asIntN(8 * width, BigInt(value)) !== BigInt(value)) throw doesNotFit(value, width, "signed");
    return this.writeUint(BigInt.asUintN(8 * width, BigInt(value)), width, order);
  }

  /** Overwrites an unsigned integer that was written at `offset`, such as a count that was not yet known. */
  setUint(offset: number, value: number | bigint, width: number, order: ByteOrder = "big"): this {
    checkUint(value, width);
    if (!Number.isInteger(offset) || offset < 0 || offset + width > this.#length) {
      throw new RangeError(`Cannot set ${width} bytes at ${offset}: ${this.#length} have been written`);
    }
    if (typeof value === "bigint") {
      const bytes = fromHex(value.toString(16).padStart(2 * width, "0"));
      this.#bytes.set(order === "big" ? bytes : bytes.reverse(), offset);
      return this;
    }
    for (let i = 0; i < width; i++, value = Math.floor(value / 256)) {
      this.#bytes[order === "big" ? offset + width - 1 - i : offset + i] = value % 256;
    }
    return this;
  }

  /** A length of `lengthWidth` bytes, then `content`: bytes, UTF-8 text, or whatever a callback writes. */
  writePrefixed(
    lengthWidth: number,
    content: Uint8Array | string | ((writer: this) => unknown),
    order: ByteOrder = "big",
  ): this {
    const start = this.#length;
    try {
      this.writeUint(0, lengthWidth);
      if (typeof content === "function") content(this);
      else if (typeof content === "string") this.writeText(content);
      else this.writeBytes(content);
      return this.setUint(start, this.#length - start - lengthWidth, lengthWidth, order);
    } catch (error) {
      this.#length = start;
      throw error;
    }
  }

  /** The length of all the items in bytes, then the items, as in a TLS vector. */
  writeArray<T>(
    lengthWidth: number,
    items: Iterable<T>,
    writeItem: (writer: this, item: T) => unknown,
    order: ByteOrder = "big",
  ): this {
    const writeItems = (): void => {
      for (const item of items) writeItem(this, item);
    };
    return this.writePrefixed(lengthWidth, writeItems, order);
  }

  /** Makes room for `length` more bytes and returns the index of the first. It may replace `#bytes`. */
  #reserve(length: number): number {
    const at = this.#length;
    if (at + length > this.#bytes.length) {
      const grown = new Uint8Array(Math.max(2 * this.#bytes.length, at + length, 256));
      grown.set(this.#bytes);
      this.#bytes = grown;
    }
    this.#length = at + length;
    return at;
  }
}

/** For each width, the first number that does not fit. Computing a power costs more than the write that it guards. */
const UINT_LIMITS = [1, 0x100, 0x1_0000, 0x100_0000, 0x1_0000_0000, 0x100_0000_0000, 0x1_0000_0000_0000];

function checkUint(value: number | bigint, width: number): void {
  checkWidth(width, Infinity);
  const fits =
    typeof value === "bigint"
      ? BigInt.asUintN(8 * width, value) === value
      : Number.isSafeInteger(value) && value >= 0 && (width >= UINT_LIMITS.length || value < UINT_LIMITS[width]);
  if (!fits) throw doesNotFit(value, width);
}

function doesNotFit(value: number | bigint, width: number, kind = "unsigned"): RangeError {
  return new RangeError(`Cannot write ${value}: it is no ${kind} integer of ${8 * width} bits`);
}
