// The blocks of SMTP's DATA (RFC 5321 §4.5.2), NNTP and POP3: a line with a lone dot ends one, and a line that
// starts with a dot gets another.
import { toBytes, type ByteReader } from "@pike/buffer";
import { allocate } from "@pike/buffer/internal";

const CR = 0x0d;
const LF = 0x0a;
const DOT = 0x2e;
const LF_DOT = Uint8Array.of(LF, DOT);

/** Node's `indexOf` on a Buffer is `memchr`, several times faster than a typed array's. */
const searchable = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

export class DotEncoder {
  #isAtLineStart = true;
  #followsCr = false;

  /** Stuffs dots, and turns a bare CR or LF into CRLF so that no receiver can read the lines differently. */
  feed(chunk: Uint8Array): Uint8Array {
    if (chunk.length === 0) return chunk;
    if (!this.#followsCr && !(this.#isAtLineStart && chunk[0] === DOT) && needsNoChange(chunk)) {
      this.#isAtLineStart = chunk[chunk.length - 1] === LF;
      return chunk;
    }
    const output = allocate(2 * chunk.length);
    let length = 0;
    for (let i = 0; i < chunk.length; i++) {
      const byte = chunk[i];
      if (byte !== CR && byte !== LF) {
        if (byte === DOT && this.#isAtLineStart) output[length++] = DOT;
        output[length++] = byte;
        this.#isAtLineStart = false;
      } else if (byte === CR || !this.#followsCr) {
        output[length++] = CR;
        output[length++] = LF;
        this.#isAtLineStart = true;
      }
      this.#followsCr = byte === CR;
    }
    return output.subarray(0, length);
  }

  end(): Uint8Array {
    return toBytes(this.#isAtLineStart ? ".\r\n" : "\r\n.\r\n");
  }
}

function needsNoChange(chunk: Uint8Array): boolean {
  const bytes = searchable(chunk);
  for (let at = 0; ;) {
    const cr = bytes.indexOf(CR, at);
    const lf = bytes.indexOf(LF, at);
    if (cr < 0) return lf < 0;
    if (lf !== cr + 1 || bytes[lf + 1] === DOT) return false;
    at = lf + 1;
  }
}

/** Only CRLF counts as a line's end, so `LF . LF` ends nothing and cannot smuggle a second message. */
export class DotDecoder {
  isDone = false;
  /** The last two bytes consumed. A block starts as if after a CRLF. */
  #recent = (CR << 8) | LF;

  /** Takes the next piece of the block out of `input`. Returns `undefined` when it needs more input, or is done. */
  next(input: ByteReader): Uint8Array | undefined {
    if (this.isDone) return undefined;
    if (this.#recent === ((CR << 8) | LF) && input.peekUint8() === DOT) {
      const second = input.peekUint8(1);
      if (second === undefined || (second === CR && input.remaining < 3)) return undefined;
      this.isDone = second === CR && input.peekUint8(2) === LF;
      input.skip(this.isDone ? 3 : 1);
      if (this.isDone) return undefined;
      this.#recent = DOT;
    }
    if (input.remaining === 0) return undefined;
    const beforeDot = searchable(input.peek()).indexOf(LF_DOT);
    const piece = input.readBytes(beforeDot < 0 ? input.remaining : beforeDot + 1);
    this.#recent = ((piece.length > 1 ? piece[piece.length - 2] : this.#recent & 0xff) << 8) | piece[piece.length - 1];
    return piece;
  }
}
