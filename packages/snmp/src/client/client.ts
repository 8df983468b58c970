import type { Mode, Result, Sequence } from "@pike/core";
import { asyncBackend, blockingBackend, type Backend } from "@pike/net/internal";
import type { Varbind, VarbindInput } from "../wire/values.js";
import { toSettings, WALK_TIMEOUT } from "./options.js";
import type { GetBulkOptions, ClientOptions, CallOptions, TableOptions, WalkOptions } from "./options.js";
import { Session } from "./session.js";
import { readTable, type Row } from "./table.js";
import { Transport } from "./transport.js";
import { walkAll, walkCursor } from "./walk.js";

/** A manager of one agent, whose calls return promises. */
export type Client = GenericClient<"async">;

/** A manager of one agent, whose calls block. */
export type ClientSync = GenericClient<"sync">;

/** Makes a manager for one agent. Its socket opens with the first call. */
export function createClient(options: ClientOptions): Client {
  return new GenericClient(asyncBackend, options);
}

/** The blocking form of {@link createClient}. */
export function createClientSync(options: ClientOptions): ClientSync {
  return new GenericClient(blockingBackend, options);
}

/** A manager of one agent, in either mode. Any number of calls may be in flight. */
export class GenericClient<M extends Mode> {
  readonly #backend: Backend<M>;
  readonly #session: Session;
  readonly #label: string;
  readonly #timeout: number;

  /** @internal */
  constructor(backend: Backend<M>, options: ClientOptions) {
    const settings = toSettings(options, 161);
    this.#backend = backend;
    this.#session = new Session(new Transport(backend), settings);
    this.#label = settings.label;
    this.#timeout = settings.timeout;
  }

  /** The value of each OID, in order. A missing one is a `noSuchObject` or `noSuchInstance`; version 1 throws. */
  get(oids: readonly string[], options?: CallOptions): Result<M, Varbind[]> {
    const action = `get from ${this.#label}`;
    return this.#backend.run(this.#session.read("get", oids, action, options), action, options, this.#timeout);
  }

  /** What follows each OID. After the last comes an `endOfMibView`; version 1 throws. */
  getNext(oids: readonly string[], options?: CallOptions): Result<M, Varbind[]> {
    const action = `get from ${this.#label}`;
    return this.#backend.run(this.#session.read("getNext", oids, action, options), action, options, this.#timeout);
  }

  /** One GETBULK: a successor of each non-repeater, then the successors of the others, round by round. In version 1, a GETNEXT. */
  getBulk(oids: readonly string[], options?: GetBulkOptions): Result<M, Varbind[]> {
    const action = `get from ${this.#label}`;
    return this.#backend.run(this.#session.getBulk(oids, action, options), action, options, this.#timeout);
  }

  /** Sets all of the values or none, and gives what the agent echoes. */
  set(varbinds: readonly VarbindInput[], options?: CallOptions): Result<M, Varbind[]> {
    const action = `set on ${this.#label}`;
    return this.#backend.run(this.#session.set(varbinds, action, options), action, options, this.#timeout);
  }

  /** All that lies below `oid`, or the instance that it names. A failure has what had arrived as `varbinds`. */
  walk(oid: string, options?: WalkOptions): Result<M, Varbind[]> {
    const action = `walk ${this.#label}`;
    return this.#backend.run(walkAll(this.#session, [oid], action, options), action, options, WALK_TIMEOUT);
  }

  /** Like `walk`, but one varbind at a time and in constant memory. `timeout` holds for each step. */
  iterate(oid: string, options?: WalkOptions): Sequence<M, Varbind> {
    const action = `walk ${this.#label}`;
    return this.#backend.iterate(walkCursor(this.#session, oid, action, options), action, options, WALK_TIMEOUT);
  }

  /** The rows of the table at `oid`, such as `"ifTable"`, in the order of their indexes. */
  table(oid: string, options?: TableOptions): Result<M, Row[]> {
    const action = `read a table from ${this.#label}`;
    return this.#backend.run(readTable(this.#session, oid, action, options), action, options, WALK_TIMEOUT);
  }

  /** Closes the socket. Calls in flight fail with `CLOSED`. */
  close(): void {
    this.#session.channel.transport.close();
  }

  /** Closes, for `using`. */
  [Symbol.dispose](): void {
    this.close();
  }
}
