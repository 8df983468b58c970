import type { Op } from "@pike/core";
import { Deferred, type Task, type Timer } from "@pike/core/internal";
import type { Backend } from "@pike/net/internal";
import { BusyTable } from "./busy-table.js";
import { closedError } from "./options.js";
import { randomUint16 } from "./random.js";
import type { Request } from "./request.js";

class Pending extends Deferred<Uint8Array> {
  constructor(
    readonly request: Request,
    readonly bytes: Uint8Array,
  ) {
    super();
  }
}

/** A socket that many queries share. A reply that nobody waits for, such as a late one, is dropped. */
export abstract class Channel {
  /** How many queries it has taken. */
  uses = 0;
  protected readonly backend: Backend;
  protected isEncrypted = false;
  readonly #pending = new BusyTable<number, Pending>();
  readonly #all: Channel[];
  #task: Task<void> | undefined;
  #timer: Timer | undefined;
  #isOpen = false;
  #isRetired = false;

  /** The channel is in `all` until it closes. */
  constructor(backend: Backend, all: Channel[]) {
    this.backend = backend;
    this.#all = all;
    all.push(this);
  }

  get isUsable(): boolean {
    return !this.#isRetired;
  }

  /** Opens the socket, and calls {@link opened}. It runs in the background, so that it outlives any one call. */
  protected abstract run(): Op<void>;
  protected abstract send(bytes: Uint8Array): void;
  protected abstract release(): void;

  *exchange(request: Request): Op<Uint8Array> {
    let id;
    do id = randomUint16();
    while (this.#pending.get(id));
    let pending: Pending | undefined;
    try {
      pending = new Pending(request, request.encode(id, this.isEncrypted));
      this.#pending.add(id, pending);
      if (this.uses++ === 0) this.#task = this.backend.spawn(this.#runOrFail());
      else if (this.#isOpen) this.send(pending.bytes);
      while (!pending.isSettled) yield pending;
      return pending.unwrap();
    } finally {
      this.#pending.delete(id);
      // After a query that went unanswered, the next starts afresh.
      if (this.#isRetired || !pending?.isSettled) this.retire();
    }
  }

  /** Takes no more queries, and closes after the last reply. */
  retire(): void {
    this.#isRetired = true;
    if (this.#pending.size === 0) this.close();
  }

  /** Closes now. The queries in flight fail with `error`. */
  close(error?: unknown): void {
    this.#isRetired = true;
    const index = this.#all.indexOf(this);
    if (index < 0) return;
    this.#all.splice(index, 1);
    this.#timer?.cancel();
    this.#task?.cancel(error);
    this.release();
    for (const pending of this.#pending.values()) pending.reject(error ?? closedError());
  }

  /** The channel is retired after `lifetime` ms. */
  protected opened(lifetime: number): void {
    this.#isOpen = true;
    this.#timer = this.backend.setTimer(lifetime, () => this.retire());
    for (const { bytes } of this.#pending.values()) this.send(bytes);
  }

  protected deliver(reply: Uint8Array): boolean {
    const pending = this.#pending.get((reply[0] << 8) | reply[1]);
    if (!pending?.request.isAnsweredBy(reply)) return false;
    pending.resolve(reply);
    return true;
  }

  *#runOrFail(): Op<void> {
    try {
      yield* this.run();
    } catch (error) {
      this.close(error);
    }
  }
}
