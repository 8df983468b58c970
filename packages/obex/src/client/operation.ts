import { LimitError, ProtocolError, type Op } from "@pike/core";
import { IDS, listHeaders, nameHeaders, PREFIX_BYTES, type Header } from "../wire/headers.js";
import { CONTINUE, isSuccess, Opcode, statusText, type Packet } from "../wire/packet.js";
import type { Connection } from "./connection.js";
import type { ObexResponse } from "./options.js";

/** The packets of one request, and what their responses add up to. */
export class Operation {
  /** The object's size, once the peer has announced it. */
  length: number | undefined;
  #status = 0;
  #headerBytes = 0;
  readonly #headers: Header[] = [];

  constructor(
    readonly connection: Connection,
    /** Completes "Cannot …". */
    readonly action: string,
  ) {}

  get response(): ObexResponse {
    return { status: this.#status, headers: nameHeaders(this.#headers) };
  }

  /** Sends a packet that is not the request's last, to which the peer must say Continue. */
  *sendPart(opcode: number, headers: readonly Uint8Array[]): Op<void> {
    this.accept(yield* this.connection.exchange(opcode, headers));
    if (this.#status !== CONTINUE) throw this.#unexpected("the peer ended before it had the whole request");
  }

  /** Sends the request's last packet, to which the peer must give its verdict. */
  *sendLast(opcode: number, headers: readonly Uint8Array[], fields?: Uint8Array): Op<ObexResponse> {
    return this.conclude(yield* this.connection.exchange(opcode | Opcode.FINAL, headers, fields));
  }

  /** Sends all of `pieces` but the last, which it returns. */
  *sendLeading(opcode: number, pieces: readonly Uint8Array[]): Op<Uint8Array> {
    for (const piece of pieces.slice(0, -1)) yield* this.sendPart(opcode, [piece]);
    return pieces[pieces.length - 1];
  }

  conclude(packet: Packet): ObexResponse {
    this.accept(packet);
    if (this.#status === CONTINUE) throw this.#unexpected("the peer asked for more after the end of the request");
    return this.response;
  }

  /** Notes a response and returns its pieces of body. A refusal is thrown. */
  accept({ status, data }: Packet): Uint8Array[] {
    if (status !== CONTINUE && !isSuccess(status)) throw this.#refusal(status, data);
    this.#status = status;
    const body: Uint8Array[] = [];
    for (const [id, value] of listHeaders(data)) {
      if (id === IDS.body || id === IDS.endOfBody) body.push(value as Uint8Array);
      else if (!this.#isRoutine(id)) this.#keep(id, value);
    }
    return body;
  }

  /** Whether it is a header that a peer may repeat in every packet. */
  #isRoutine(id: number): boolean {
    if (id === IDS.length) return this.length !== undefined;
    return id === IDS.sessionSequenceNumber || (id === IDS.connectionId && this.connection.connectionId !== undefined);
  }

  #keep(id: number, value: Header[1]): void {
    const max = this.connection.maxHeaderBytes;
    this.#headerBytes += PREFIX_BYTES + (typeof value === "number" ? 2 : value.length);
    if (this.#headerBytes > max) {
      throw new LimitError(`Cannot ${this.action}: the peer sent too many headers`, { limit: "maxHeaderBytes", max });
    }
    if (id === IDS.length) this.length = value as number;
    // Copied, so that a small header does not keep its whole packet alive.
    this.#headers.push([id, typeof value === "object" ? value.slice() : value]);
  }

  #refusal(status: number, data: Uint8Array): ProtocolError {
    let peerText = statusText(status);
    try {
      peerText = nameHeaders(listHeaders(data)).description || peerText;
    } catch {
      // Some phones put stray bytes in a refusal. The status is what matters.
    }
    const message = `Cannot ${this.action}: the peer answered ${status} ${peerText}`;
    return new ProtocolError("REFUSED", message, { peerCode: status, peerText });
  }

  #unexpected(reason: string): ProtocolError {
    return new ProtocolError("UNEXPECTED_RESPONSE", `Cannot ${this.action}: ${reason}`, { peerCode: this.#status });
  }
}
