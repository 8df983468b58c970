import { concatBytes, toBytes } from "@pike/buffer";
import { LimitError, ProtocolError, type Op, type Source } from "@pike/core";
import { cursorOver } from "@pike/core/internal";
import { encodeHeader, IDS, PREFIX_BYTES, type ObexHeaders } from "../wire/headers.js";
import { Opcode } from "../wire/packet.js";
import type { Operation } from "./operation.js";
import type { ObexResponse } from "./options.js";

const MAX_LENGTH = 0xffffffff;

type Content = Uint8Array | string | Source<"async", Uint8Array | string>;

/** The headers for an object that is given by its name, or by its headers. */
export function headersFor(object: string | ObexHeaders): ObexHeaders {
  if (typeof object === "string") return { name: object };
  if (typeof object !== "object" || object === null) throw new TypeError("An object is given by a name or by headers");
  if (object.body || object.endOfBody) throw new TypeError("An object's headers cannot hold its body");
  return object;
}

/** Sends an object in full packets. One that fits goes in a single packet, which is all that some servers store. */
export function* upload(operation: Operation, headers: ObexHeaders, content: Content): Op<ObexResponse> {
  const whole = typeof content === "string" || ArrayBuffer.isView(content) ? toBytes(content) : undefined;
  if (!whole && !(Symbol.iterator in Object(content) || Symbol.asyncIterator in Object(content))) {
    throw new TypeError("An object's content must be a Uint8Array, text, or an iterable of those");
  }
  const source = cursorOver(whole ? [whole] : (content as Source<"async", Uint8Array | string>));
  try {
    // Read first, so that a source that cannot be opened fails before the peer hears of the object.
    let chunk = yield* source.next();
    const length = headers.length ?? (whole && whole.length <= MAX_LENGTH ? whole.length : undefined);
    const pieces = operation.connection.split({ ...headers, length });
    const { room } = operation.connection;
    if (pieces[pieces.length - 1].length + PREFIX_BYTES >= room) pieces.push(new Uint8Array(0));
    let head = yield* operation.sendLeading(Opcode.PUT, pieces);
    const body = new Uint8Array(room - PREFIX_BYTES);
    let [filled, total] = [0, 0];
    for (; chunk !== undefined; chunk = yield* source.next()) {
      let rest = toBytes(chunk);
      total += rest.length;
      if (length !== undefined && total > length) throw lengthError(length, "more");
      while (rest.length > 0) {
        if (head.length + filled === body.length) {
          yield* operation.sendPart(Opcode.PUT, [head, encodeHeader(IDS.body, body.subarray(0, filled))]);
          [head, filled] = [new Uint8Array(0), 0];
        }
        const taken = rest.subarray(0, body.length - head.length - filled);
        body.set(taken, filled);
        filled += taken.length;
        rest = rest.subarray(taken.length);
      }
    }
    if (length !== undefined && total < length) throw lengthError(length, total);
    return yield* operation.sendLast(Opcode.PUT, [head, encodeHeader(IDS.endOfBody, body.subarray(0, filled))]);
  } finally {
    yield* source.close();
  }
}

function lengthError(length: number, actual: number | string): RangeError {
  return new RangeError(`The header length says ${length} bytes, but the content has ${actual}`);
}

/** Fetches an object a packet at a time. */
export class Download {
  #hasStarted = false;
  #isDone = false;
  #received = 0;

  constructor(
    readonly operation: Operation,
    readonly headers: ObexHeaders,
    readonly maxBodyBytes: number,
  ) {}

  get isDone(): boolean {
    return this.#isDone;
  }

  /** The next piece of the body, or `undefined` at the end. */
  *next(): Op<Uint8Array | undefined> {
    const { operation } = this;
    const { connection } = operation;
    while (!this.#isDone) {
      const head = this.#hasStarted ? [] : [yield* operation.sendLeading(Opcode.GET, connection.split(this.headers))];
      this.#hasStarted = true;
      const pieces = operation.accept(yield* connection.exchange(Opcode.GET | Opcode.FINAL, head));
      // The status tells the end, since some servers never send End-of-Body.
      this.#isDone = !connection.isMidOperation;
      const chunk = concatBytes(pieces);
      this.#received += chunk.length;
      this.#checkSize();
      if (chunk.length > 0) return chunk;
    }
    return undefined;
  }

  #checkSize(): void {
    const { action, length = 0 } = this.operation;
    if (Math.max(this.#received, length) > this.maxBodyBytes) {
      throw new LimitError(`Cannot ${action}: it is too large`, { limit: "maxBodyBytes", max: this.maxBodyBytes });
    }
    if (this.#isDone && this.#received < length) {
      throw new ProtocolError(
        "INCOMPLETE_BODY",
        `Cannot ${action}: the peer sent ${this.#received} of ${length} bytes`,
      );
    }
  }
}
