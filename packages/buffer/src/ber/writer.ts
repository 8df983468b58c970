import { toBytes } from "../bytes.js";
import { ByteWriter } from "../writer.js";
import { Tag } from "./tags.js";

const OID = /^(?:[01]\.[1-3]?\d|2\.\d+)(?:\.\d+)*$/;
const DOT = 0x2e;
const ZERO = 0x30;

/** Writes BER elements with the shortest definite lengths, as DER does. */
export class BerWriter {
  readonly #out = new ByteWriter();
  readonly #contentStarts: number[] = [];

  /** The number of bytes written. It can still grow by a few for each element that is open. */
  get length(): number {
    return this.#out.length;
  }

  /** Opens an element, whose content is all that is written until `end`. */
  begin(tag: number = Tag.SEQUENCE): this {
    this.#contentStarts.push(this.#out.writeUint8(tag).writeUint8(0).length);
    return this;
  }

  /** Closes the element that was opened last. */
  end(): this {
    const start = this.#contentStarts.pop();
    if (start === undefined) throw new TypeError("Cannot end a BER element: none is open");
    const out = this.#out;
    const length = out.length - start;
    if (length < 0x80) {
      out.setUint(start - 1, length, 1);
      return this;
    }
    const width = (39 - Math.clz32(length)) >> 3;
    out.writeUint(0, width);
    out.peek().copyWithin(start + width, start, start + length);
    out.setUint(start - 1, 0x80 | width, 1).setUint(start, length, width);
    return this;
  }

  /** Hands over what has been written, and starts again empty. */
  drain(): Uint8Array {
    if (this.#contentStarts.length > 0) throw new TypeError("Cannot drain a BER writer: an element is still open");
    return this.#out.drain();
  }

  /** An element that is already encoded. */
  writeElement(element: Uint8Array): this {
    this.#out.writeBytes(element);
    return this;
  }

  /** An element whose content is `bytes`. */
  writeBytes(bytes: Uint8Array, tag: number = Tag.OCTET_STRING): this {
    const content = toBytes(bytes);
    return this.begin(tag).writeElement(content).end();
  }

  /** An element whose content is UTF-8 text. */
  writeText(text: string, tag: number = Tag.OCTET_STRING): this {
    this.begin(tag).#out.writeText(text);
    return this.end();
  }

  /** An integer, in the fewest bytes of two's complement. */
  writeInteger(value: number | bigint, tag: number = Tag.INTEGER): this {
    if (typeof value === "number" && (value | 0) === value) {
      const width = (40 - Math.clz32(value < 0 ? ~value : value)) >> 3;
      this.#out.writeUint8(tag).writeUint8(width);
      for (let shift = 8 * (width - 1); shift >= 0; shift -= 8) this.#out.writeUint8((value >> shift) & 0xff);
      return this;
    }
    if (typeof value !== "bigint" && !Number.isSafeInteger(value)) {
      throw new RangeError(`Cannot write ${value} as a BER integer: it is not exact`);
    }
    const bits = (value < 0 ? ~BigInt(value) : value).toString(2).length;
    this.begin(tag).#out.writeInt(value, (bits >> 3) + 1);
    return this.end();
  }

  /** A boolean. */
  writeBoolean(value: boolean, tag: number = Tag.BOOLEAN): this {
    return this.writeInteger(value ? -1 : 0, tag);
  }

  /** A null. */
  writeNull(tag: number = Tag.NULL): this {
    return this.begin(tag).end();
  }

  /** An object identifier, given in dotted form. */
  writeOid(oid: string, tag: number = Tag.OID): this {
    if (!OID.test(oid)) throw new RangeError(`Cannot write ${JSON.stringify(oid)}: it is not an object identifier`);
    this.begin(tag);
    // X.690 §8.19.4: the first two arcs share one number. Scanned in place, since splitting costs more than the rest.
    let added = 40 * (oid.charCodeAt(0) - ZERO);
    for (let at = 2; at < oid.length; at++, added = 0) {
      const start = at;
      let arc = 0;
      for (; at < oid.length && oid.charCodeAt(at) !== DOT; at++) arc = arc * 10 + oid.charCodeAt(at) - ZERO;
      if (at - start <= 9) this.#writeArc(arc + added, 0);
      else this.#writeLargeArc(BigInt(oid.slice(start, at)) + BigInt(added), 0);
    }
    return this.end();
  }

  #writeArc(arc: number, continuation: number): void {
    if (arc > 0x7f) this.#writeArc(arc >>> 7, 0x80);
    this.#out.writeUint8((arc & 0x7f) | continuation);
  }

  #writeLargeArc(arc: bigint, continuation: number): void {
    if (arc > 0x7fn) this.#writeLargeArc(arc >> 7n, 0x80);
    this.#out.writeUint8(Number(arc & 0x7fn) | continuation);
  }
}
