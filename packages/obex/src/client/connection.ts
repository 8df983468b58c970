import { NetworkError, PikeError, ProtocolError, type Op } from "@pike/core";
import { isCancelled, Mutex } from "@pike/core/internal";
import { createTrace, type Stream } from "@pike/net/internal";
import { checkUint, encodeHeader, encodeHeaders, frame, IDS, PREFIX_BYTES, splitHeaders } from "../wire/headers.js";
import type { ObexHeaders } from "../wire/headers.js";
import {
  CONTINUE,
  isSuccess,
  isTransfer,
  MIN_PACKET_BYTES,
  Opcode,
  takeResponse,
  type Packet,
} from "../wire/packet.js";

const trace = /* @__PURE__ */ createTrace("obex");

/** Trades packets with the peer, and keeps the two sides in step whatever becomes of a call. */
export class Connection {
  readonly turn: Mutex = new Mutex();
  maxPacketBytes: number = MIN_PACKET_BYTES;
  connectionId: number | undefined;
  /** The next packet's number, while a reliable session is active. */
  sequenceNumber: number | undefined;
  /** Whether the peer last said Continue, and so waits for more of the same operation. */
  isMidOperation = false;
  /** Set to stop the running operation before its next packet. */
  shouldStop = false;
  /** Whether the stream is no longer ours to use. */
  isReleased = false;

  constructor(
    readonly stream: Stream,
    readonly maxHeaderBytes: number,
  ) {}

  get isOpen(): boolean {
    return !this.isReleased && this.stream.isOpen;
  }

  /** How many bytes of headers fit in a packet. */
  get room(): number {
    return this.maxPacketBytes - PREFIX_BYTES - (this.sequenceNumber === undefined ? 0 : 2);
  }

  /** Encodes the headers that start an operation. Only those carry the connection's id. */
  address(headers: ObexHeaders): Uint8Array {
    return encodeHeaders({ ...headers, connectionId: headers.connectionId ?? this.connectionId });
  }

  /** Like {@link address}, in pieces that each fit in a packet. */
  split(headers: ObexHeaders): Uint8Array[] {
    return splitHeaders(this.address(headers), this.room);
  }

  /** Sends one packet and reads its response. Any failure on the way closes the stream. */
  *exchange(opcode: number, headers: readonly Uint8Array[], fields?: Uint8Array): Op<Packet> {
    if (this.isReleased) throw new NetworkError("CLOSED", "Cannot send an OBEX request: the client is closed");
    if (this.shouldStop && isTransfer(opcode)) throw abortedError();
    const number = opcode === Opcode.SESSION ? undefined : this.sequenceNumber;
    const parts = fields ? [fields] : [];
    if (number !== undefined) parts.push(encodeHeader(IDS.sessionSequenceNumber, number));
    const packet = frame(checkUint(opcode, 0xff, "An opcode"), [...parts, ...headers], "The request");
    if (packet.length > this.maxPacketBytes) {
      throw new RangeError(
        `The request has ${packet.length} bytes, and must fit in a packet of ${this.maxPacketBytes}`,
      );
    }
    try {
      const response = yield* this.#trade(packet);
      trace?.(
        "0x%s with %d bytes: %d with %d",
        opcode.toString(16),
        packet.length,
        response.status,
        response.data.length,
      );
      if (number !== undefined) this.sequenceNumber = (number + 1) & 0xff;
      this.isMidOperation = response.status === CONTINUE;
      return response;
    } catch (error) {
      this.isMidOperation = false;
      this.stream.destroy();
      throw error;
    }
  }

  /** Runs `op`, and if it fails in the middle of an operation, tells the peer so. */
  *orAbort<T>(op: Op<T>): Op<T> {
    try {
      return yield* op;
    } catch (error) {
      yield* this.abandon();
      throw error;
    }
  }

  /** Ends the operation under way, if there is one: by ABORT, or failing that by closing. */
  *abandon(): Op<void> {
    if (!this.isMidOperation) return;
    this.isMidOperation = false;
    if (isCancelled()) return this.stream.destroy();
    try {
      // After a refused ABORT nobody knows what the peer still expects.
      if (!isSuccess((yield* this.exchange(Opcode.ABORT, [this.address({})])).status)) this.stream.destroy();
    } catch {
      // The stream is closed, which ends the operation too.
    }
    this.isMidOperation = false;
  }

  *#trade(packet: Uint8Array): Op<Packet> {
    const { stream } = this;
    if (stream.hasUnread) {
      throw new ProtocolError("UNEXPECTED_RESPONSE", "Cannot send an OBEX request: the peer spoke out of turn");
    }
    stream.send(packet);
    for (;;) {
      yield* stream.fillOrFail("an OBEX response");
      const response = takeResponse(stream.input);
      if (response) return response;
    }
  }
}

export function abortedError(): PikeError {
  return new PikeError("ABORTED", "Cannot finish the transfer: it was aborted");
}
