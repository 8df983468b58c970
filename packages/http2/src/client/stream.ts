import { toBytes } from "@pike/buffer";
import type { CallOptions, Mode, Op, Result, Sequence } from "@pike/core";
import { Mutex } from "@pike/core/internal";
import type { Field, FieldInput } from "@pike/hpack";
import type { Backend } from "@pike/net/internal";
import { outgoingField } from "../wire/fields.js";
import type { Exchange, ResponseHead } from "./exchange.js";

/** Header fields by name, or as pairs. Values have one byte a character. */
export type FieldsInput = Readonly<Record<string, string>> | Iterable<FieldInput>;

export function outgoingFields(fields: FieldsInput = []): FieldInput[] {
  return Array.from(Symbol.iterator in fields ? fields : Object.entries(fields), outgoingField);
}

export function* readFinalHead(exchange: Exchange): Op<ResponseHead> {
  for (;;) {
    const head = yield* exchange.readHead();
    if (head.status >= 200) return head;
  }
}

/** An open request and its response, which may flow both ways at once. A call that fails resets the stream. */
export class GenericStream<M extends Mode> {
  readonly #backend: Backend<M>;
  readonly #exchange: Exchange;
  readonly #timeout: number | undefined;
  readonly #reading = new Mutex();
  readonly #writing = new Mutex();
  #head: ResponseHead | undefined;

  /** @internal */
  constructor(backend: Backend<M>, exchange: Exchange, timeout: number | undefined) {
    this.#backend = backend;
    this.#exchange = exchange;
    this.#timeout = timeout;
  }

  /** The stream's number. */
  get id(): number {
    return this.#exchange.id;
  }

  /** The fields that followed the response's body, once that has been read to its end. */
  get trailers(): Field[] {
    return this.#exchange.trailers;
  }

  /** Sends more of the request's body: bytes, or text as UTF-8. It waits for the server's window. */
  write(data: Uint8Array | string, options?: CallOptions): Result<M, void> {
    return this.#run(this.#writing, this.#write(data), "write to an HTTP/2 stream", options);
  }

  /** Ends the request, with trailers if given. */
  end(trailers?: FieldsInput, options?: CallOptions): Result<M, void> {
    return this.#run(this.#writing, this.#end(trailers), "end an HTTP/2 stream", options);
  }

  /** Waits for the final response's status and headers. */
  response(options?: CallOptions): Result<M, ResponseHead> {
    return this.#run(this.#reading, this.#readHead(), "read an HTTP/2 response", options);
  }

  /** The response's body as it arrives. The timeout holds for each chunk, and leaving early resets the stream. */
  chunks(options?: CallOptions): Sequence<M, Uint8Array> {
    const exchange = this.#exchange;
    let isWhole = false;
    const next = (): Op<Uint8Array | undefined> => this.#reading.run(this.#read(() => (isWhole = true)));
    function* close(): Op<void> {
      if (!isWhole) exchange.reset();
    }
    return this.#backend.iterate({ next, close }, "read an HTTP/2 body", options, this.#timeout);
  }

  /** Gives the stream up, with RST_STREAM if it is still open. The connection goes on. */
  close(): void {
    this.#exchange.reset();
  }

  /** Calls `close`. */
  [Symbol.dispose](): void {
    this.close();
  }

  #run<T>(turn: Mutex, op: Op<T>, action: string, options: CallOptions | undefined): Result<M, T> {
    return this.#backend.run(this.#orReset(turn.run(op)), action, options, this.#timeout);
  }

  *#orReset<T>(op: Op<T>): Op<T> {
    try {
      return yield* op;
    } catch (error) {
      this.#exchange.reset();
      throw error;
    }
  }

  *#write(data: Uint8Array | string): Op<void> {
    yield* this.#exchange.write(toBytes(data));
    this.#exchange.checkUpload();
  }

  *#end(trailers: FieldsInput | undefined): Op<void> {
    yield* this.#exchange.end(outgoingFields(trailers));
    this.#exchange.checkUpload();
  }

  *#readHead(): Op<ResponseHead> {
    return (this.#head ??= yield* readFinalHead(this.#exchange));
  }

  *#read(onEnd: () => void): Op<Uint8Array | undefined> {
    yield* this.#readHead();
    const bytes = yield* this.#exchange.read();
    if (!bytes) onEnd();
    return bytes;
  }
}

/** A stream whose calls give promises. */
export type Stream = GenericStream<"async">;

/** A stream whose calls block. */
export type StreamSync = GenericStream<"sync">;
