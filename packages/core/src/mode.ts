/** Which face a client shows: promises, or plain values from calls that block. */
export type Mode = "async" | "sync";

/** What a call gives in mode `M`: `Promise<T>`, or `T` when blocking. */
export type Result<M extends Mode, T> = M extends "sync" ? T : Promise<T>;

/** A series of values in mode `M`: for `for await`, or for a plain `for` when blocking. */
export type Sequence<M extends Mode, T> = M extends "sync" ? IterableIterator<T> : AsyncIterableIterator<T>;

/** A series that a caller supplies in mode `M`. A blocking call cannot wait for an async iterable. */
export type Source<M extends Mode, T> = M extends "sync" ? Iterable<T> : Iterable<T> | AsyncIterable<T>;

/** What a callback of a server may return: a value, or a promise of it. */
export type Awaitable<T> = T | PromiseLike<T>;

/** The options that every network call takes. */
export interface CallOptions {
  /** The time that the whole call may take, in ms. `Infinity` waits for ever. */
  timeout?: number;
  /**
   * Ends the call, which then throws the signal's `reason`. No timer of the caller's runs during a blocking call,
   * so there the signal acts only if it is aborted beforehand or by one of the call's own callbacks.
   */
  signal?: AbortSignal;
}
