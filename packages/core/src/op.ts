/** Something that a suspended {@link Op} waits for. */
export interface Waitable {
  /** Asks for one call of `waiter.wake()` when there may be progress. */
  addWaiter(waiter: { wake(): void }): void;
  /** Withdraws the request. */
  removeWaiter(waiter: { wake(): void }): void;
}

/**
 * An exchange with a peer, written once for both modes: a generator that yields whenever it has to wait.
 * One Op calls another with `yield*`. A deadline or an abort is thrown into it at the place where it waits.
 */
export type Op<T> = Generator<Waitable, T, void>;
