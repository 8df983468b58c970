import { Mutex } from "./condition.js";
import { TimeoutError } from "./index.js";
import type { CallOptions, Mode, Result, Sequence } from "./mode.js";
import type { Op } from "./op.js";
import { RunQueue, Task, type Scheduler } from "./task.js";
import { TimerQueue, type Timer } from "./timers.js";

export const DEFAULT_TIMEOUT = 30_000;

/** The protocol's side of a {@link Sequence}. */
export interface Cursor<T> {
  /** The next value, or `undefined` at the end. */
  next(): Op<T | undefined>;
  /** Runs once, however the loop ends: at the end, on an error, or when it is left. */
  close?(): Op<void>;
}

/** Runs Ops in one mode. */
export abstract class Driver<M extends Mode> implements Scheduler {
  abstract readonly mode: M;
  readonly runQueue = new RunQueue();
  protected readonly timers = new TimerQueue();

  /**
   * Runs `op` as one public call, under its deadline and signal.
   * `action` completes "Cannot …" in the timeout's message; `defaultTimeout` holds if `options` has none.
   */
  abstract run<T>(op: Op<T>, action: string, options?: CallOptions, defaultTimeout?: number): Result<M, T>;

  /** Shows `cursor` as an iterable. The deadline holds for each step, not for the whole loop. */
  iterate<T>(cursor: Cursor<T>, action: string, options?: CallOptions, defaultTimeout?: number): Sequence<M, T> {
    const steps = new CursorSteps(cursor);
    const iterator = {
      // `run` would refuse an aborted signal without starting the Op, and the cursor would stay open.
      next: () =>
        options?.signal?.aborted
          ? this.run(steps.abort(options.signal.reason), action)
          : this.run(steps.next(), action, options, defaultTimeout),
      return: () => this.run(steps.finish(), action),
      [this.mode === "sync" ? Symbol.iterator : Symbol.asyncIterator]: () => iterator,
    };
    return iterator as unknown as Sequence<M, T>;
  }

  /** Starts `op` in the background. That keeps no process alive, and when blocking it advances only during calls. */
  spawn<T>(op: Op<T>): Task<T> {
    return new Task(this, op).start();
  }

  /** Like `setTimeout`, but it keeps no process alive, and when blocking it fires only during calls. */
  setTimer(ms: number, callback: () => void): Timer {
    return this.timers.add(ms, callback);
  }

  /** Ties `task` to the call's deadline and signal, and returns what unties it. */
  protected guard(task: Task<unknown>, action: string, options: CallOptions | undefined, fallback: number): () => void {
    const timeout = checkTimeout(options?.timeout ?? fallback);
    const signal = options?.signal;
    signal?.throwIfAborted();
    const abort = signal && ((): void => task.cancel(signal.reason));
    signal?.addEventListener("abort", abort!);
    const timer = this.setTimer(timeout, () => task.cancel(timeoutError(action, timeout, task.phase)));
    return () => {
      timer.cancel();
      signal?.removeEventListener("abort", abort!);
    };
  }
}

export function checkTimeout(timeout: number, option = "timeout"): number {
  if (typeof timeout === "number" && timeout > 0) return timeout;
  throw new RangeError(`The option ${option} must be a positive number of ms, or Infinity; got ${String(timeout)}`);
}

export function timeoutError(action: string, timeout: number, phase: string | undefined): TimeoutError {
  const during = phase === undefined ? "" : ` in the ${phase} phase`;
  return new TimeoutError(`Cannot ${action}: timed out after ${timeout} ms${during}`, { timeout, phase });
}

class CursorSteps<T> {
  readonly #cursor: Cursor<T>;
  readonly #turn = new Mutex();
  #isDone = false;

  constructor(cursor: Cursor<T>) {
    this.#cursor = cursor;
  }

  *next(): Op<IteratorResult<T, undefined>> {
    yield* this.#turn.acquire();
    try {
      const value = this.#isDone ? undefined : yield* this.#cursor.next();
      return value === undefined ? yield* this.finish() : { done: false, value };
    } catch (error) {
      yield* this.finish();
      throw error;
    } finally {
      this.#turn.release();
    }
  }

  *abort(reason: unknown): Op<never> {
    yield* this.finish();
    throw reason;
  }

  *finish(): Op<IteratorResult<T, undefined>> {
    if (!this.#isDone) {
      this.#isDone = true;
      if (this.#cursor.close) yield* this.#cursor.close();
    }
    return { done: true, value: undefined };
  }
}
