import { ByteReader } from "@pike/buffer";
import { EMPTY } from "@pike/buffer/internal";
import { NetworkError, ProtocolError, type Op } from "@pike/core";
import { Condition, timeoutError, waitUntil } from "@pike/core/internal";
import type { Field, FieldInput } from "@pike/hpack";
import { violation } from "../wire/block-joiner.js";
import { checkIncoming, malformed, takeStatus } from "../wire/fields.js";
import { ERROR_NAMES, ErrorCode, MAX_31_BITS, type DataFrame } from "../wire/frame.js";
import type { Multiplexer } from "./multiplexer.js";

const MAX_INTERIM_RESPONSES = 100;
const MAX_BURST_BYTES = 256 * 1024;

/** The start of a response. */
export interface ResponseHead {
  /** The status code. */
  status: number;
  /** The fields in the order sent, without `:status`. */
  headers: Field[];
}

/** One stream of a {@link Multiplexer}: a request and its response. */
export class Exchange {
  readonly changed: Condition = new Condition();
  trailers: Field[] = [];
  /** How long any one wait for the peer may last. */
  idleTimeout = Infinity;

  readonly #connection: Multiplexer;
  readonly #heads: ResponseHead[] = [];
  readonly #body = new ByteReader();
  #sendWindow: number;
  readonly #method: string;
  #hasEnded: boolean;
  #isUploadAbandoned = false;
  #isUploadDeclined = false;
  #interimCount = 0;
  #hasFinalHead = false;
  #hasPeerEnded = false;
  #failure: { error: unknown } | undefined;
  #bytesDue: number | undefined;
  #unacknowledged = 0;
  #progress = 0;

  constructor(
    connection: Multiplexer,
    readonly id: number,
    method: string,
    hasEnded: boolean,
  ) {
    this.#connection = connection;
    this.#sendWindow = connection.peerSettings.initialWindowSize;
    this.#method = method;
    this.#hasEnded = hasEnded;
  }

  /** The next response: any interim ones, and then the final one. */
  *readHead(): Op<ResponseHead> {
    while (this.#heads.length === 0) yield* this.#wait("headers");
    return this.#heads.shift()!;
  }

  /** The next piece of the body, or `undefined` at its end. */
  *read(): Op<Uint8Array | undefined> {
    while (this.#body.remaining === 0) {
      if (this.#hasPeerEnded) return undefined;
      yield* this.#wait("body");
    }
    const bytes = this.#body.readBytes();
    this.#acknowledge();
    return bytes;
  }

  /** Sends `bytes` as the windows allow. Returns false if the server has answered and wants no more. */
  *write(bytes: Uint8Array, isLast = false): Op<boolean> {
    const connection = this.#connection;
    if (this.#hasEnded) throw new TypeError("Cannot write to a stream after its end");
    for (let at = 0; at < bytes.length || (isLast && !this.#hasEnded);) {
      if (this.#failure && this.#hasPeerEnded) return false;
      const left = bytes.length - at;
      const room = Math.max(Math.min(left, this.#sendWindow, connection.sendWindow, MAX_BURST_BYTES), 0);
      if (this.#failure || (left > 0 && (room === 0 || connection.isCongested))) {
        connection.watchCongestion();
        yield* this.#wait("upload");
        continue;
      }
      this.#sendWindow -= room;
      this.#hasEnded = isLast && room === left;
      connection.sendData(this.id, bytes.subarray(at, (at += room)), this.#hasEnded);
    }
    if (this.#hasEnded) this.#afterEnd();
    return true;
  }

  /** Ends the request, with trailers if there are any. */
  *end(trailers: readonly FieldInput[] = []): Op<void> {
    if (this.#hasEnded) return;
    if (trailers.length === 0 || this.#failure) return void (yield* this.write(EMPTY, true));
    this.#hasEnded = true;
    this.#connection.sendHeaders(this.id, trailers, true);
    this.#afterEnd();
  }

  /** Throws if what was written is lost, unless the server said that it wants no more (RFC 9113 §8.1). */
  checkUpload(): void {
    if (this.#failure && !this.#hasEnded && !this.#isUploadDeclined) throw this.#failure.error;
  }

  /** Nothing more will be written. The request is left unfinished, so that no server takes a part for the whole. */
  abandonUpload(): void {
    this.#isUploadAbandoned = true;
  }

  /** Gives the stream up, and tells the server if it is still open. Waiting and later calls throw `error`. */
  reset(error?: unknown, code = "CANCEL"): void {
    if (this.#failure || (this.#hasEnded && this.#hasPeerEnded)) return;
    this.#connection.send({ type: "RST_STREAM", streamId: this.id, errorCode: ErrorCode[code] });
    this.fail(error ?? new NetworkError("CLOSED", "Cannot use the HTTP/2 stream: it is closed"));
  }

  fail(error: unknown): void {
    this.#failure ??= { error };
    this.#connection.forget(this);
    this.wake();
  }

  wake(): void {
    this.#progress++;
    this.changed.notify();
  }

  onHeaders(fields: Field[], isLast: boolean): void {
    if (this.#hasPeerEnded) throw violation("STREAM_CLOSED", "HEADERS follow the end of a stream");
    if (this.#hasFinalHead) {
      if (!isLast) throw malformed("BAD_HEADER", "its trailers do not end it");
      checkIncoming(fields);
      this.trailers = fields;
    } else {
      const status = takeStatus(fields);
      const length = checkIncoming(fields);
      if (status >= 200) {
        this.#hasFinalHead = true;
        // RFC 9110 §9.3.6: a tunnel has no length, whatever its response says.
        const isTunnel = this.#method === "CONNECT" && status < 300;
        const hasBody = this.#method !== "HEAD" && status !== 204 && status !== 304;
        if (!isTunnel) this.#bytesDue = hasBody ? length : 0;
      } else if (isLast || ++this.#interimCount > MAX_INTERIM_RESPONSES) {
        throw malformed("BAD_STATUS", "no final response follows the interim ones");
      }
      this.#heads.push({ status, headers: fields });
    }
    this.#advance(isLast);
  }

  /** `size` is what the frame takes from the window. */
  onData({ data, endStream }: DataFrame, size: number): void {
    if (this.#hasPeerEnded) throw violation("STREAM_CLOSED", "DATA follows the end of a stream");
    if (!this.#hasFinalHead) throw violation("PROTOCOL_ERROR", "DATA comes before the response's headers");
    if ((this.#unacknowledged += size) > this.#connection.windowBytes) {
      throw violation("FLOW_CONTROL_ERROR", "it sent more than a stream's window");
    }
    if (this.#bytesDue !== undefined && (this.#bytesDue -= data.length) < 0) {
      throw malformed("BAD_LENGTH", "its body is longer than it should be");
    }
    if (data.length > 0) this.#body.push(data);
    else if (!endStream) return this.#acknowledge();
    this.#advance(endStream === true);
  }

  onWindow(change: number): void {
    if ((this.#sendWindow += change) > MAX_31_BITS) throw violation("FLOW_CONTROL_ERROR", "a window overflows");
    if (!this.#hasEnded) this.wake();
  }

  /** The connection has room again, which matters only to a stream that is still sending. */
  onRoom(): void {
    if (!this.#hasEnded && this.#sendWindow > 0) this.wake();
  }

  onReset(errorCode: number): void {
    this.#isUploadDeclined = errorCode === 0 && this.#hasPeerEnded;
    const peerCode = ERROR_NAMES[errorCode] ?? errorCode;
    const code = peerCode === "REFUSED_STREAM" && !this.#hasFinalHead ? peerCode : "STREAM_RESET";
    this.fail(new ProtocolError(code, `The server reset the HTTP/2 stream with ${peerCode}`, { peerCode }));
  }

  #afterEnd(): void {
    if (this.#hasPeerEnded) this.#connection.forget(this);
    // A reader that waited with no deadline during the upload now gets one.
    else this.wake();
  }

  #advance(isLast: boolean): void {
    if (isLast) {
      if (this.#bytesDue) throw malformed("BAD_LENGTH", `its body is ${this.#bytesDue} bytes short`);
      this.#hasPeerEnded = true;
      if (this.#hasEnded) this.#connection.forget(this);
    }
    this.wake();
  }

  /** Only what has been consumed opens the window again, so a slow reader holds the server back. */
  #acknowledge(): void {
    if (this.#unacknowledged < this.#connection.windowBytes / 2) return;
    if (this.#body.remaining > 0 || this.#hasPeerEnded || this.#failure) return;
    this.#connection.send({ type: "WINDOW_UPDATE", streamId: this.id, increment: this.#unacknowledged });
    this.#unacknowledged = 0;
  }

  *#wait(phase: "headers" | "body" | "upload"): Op<void> {
    if (this.#failure) throw this.#failure.error;
    // A server need not answer before it has the whole request.
    const isEarly = phase !== "upload" && !this.#hasEnded && !this.#isUploadAbandoned;
    if (this.idleTimeout === Infinity || isEarly) return yield this.changed;
    const progress = this.#progress;
    if (yield* waitUntil(this.changed, () => this.#progress !== progress, this.idleTimeout)) return;
    throw timeoutError(`hear from ${this.#connection.peerName}`, this.idleTimeout, phase);
  }
}
