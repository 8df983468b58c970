// File calls as Ops: on the thread pool for an async call, and in place for a blocking one.
import type { Mode, Op } from "@pike/core";
import { Deferred } from "@pike/core/internal";
import type { Stats } from "node:fs";

interface Calls {
  open: [args: [path: string, flags: string], result: number];
  stat: [args: [path: string], result: Stats];
  read: [args: [fd: number, into: Uint8Array, offset: number, length: number, position: null], result: number];
  readFile: [args: [path: string, encoding: "latin1"], result: string];
  writeFile: [args: [target: string | number, data: Uint8Array], result: void];
  rename: [args: [from: string, to: string], result: void];
  rm: [args: [path: string, options: { force: true }], result: void];
}

type Callback<T> = (error: Error | null, result: T) => void;

export const fs = (): typeof import("node:fs") => process.getBuiltinModule("node:fs");

export function* fileCall<K extends keyof Calls>(mode: Mode, name: K, ...args: Calls[K][0]): Op<Calls[K][1]> {
  const calls = fs() as unknown as Record<string, (...args: unknown[]) => Calls[K][1]>;
  if (mode === "sync") return calls[`${name}Sync`](...args);
  const outcome = new Deferred<Calls[K][1]>();
  const settle: Callback<Calls[K][1]> = (error, result) => (error ? outcome.reject(error) : outcome.resolve(result));
  calls[name](...args, settle);
  return yield* outcome.wait();
}

/**
 * An open file that a cancelled Op can let go of at once. Its descriptor is closed only after the call under way has
 * finished, since the number may then be given to another file.
 */
export class OpenFile {
  #fd: number | undefined;
  #isBusy = false;
  #isClosed = false;

  constructor(readonly backend: { mode: Mode; spawn<T>(op: Op<T>): Deferred<T> }) {}

  *open(path: string, flags: string): Op<void> {
    yield* this.#run(this.#open(path, flags));
  }

  /** Returns how many bytes it read: 0 at the end. */
  read(into: Uint8Array): Op<number> {
    return this.#run(fileCall(this.backend.mode, "read", this.#fd!, into, 0, into.length, null));
  }

  write(bytes: Uint8Array): Op<void> {
    return this.#run(fileCall(this.backend.mode, "writeFile", this.#fd!, bytes));
  }

  close(): void {
    this.#isClosed = true;
    if (this.#isBusy || this.#fd === undefined) return;
    const fd = this.#fd;
    this.#fd = undefined;
    fs().closeSync(fd);
  }

  *#open(path: string, flags: string): Op<void> {
    this.#fd = yield* fileCall(this.backend.mode, "open", path, flags);
  }

  #run<T>(call: Op<T>): Op<T> {
    return this.backend.spawn(this.#whileBusy(call)).wait();
  }

  *#whileBusy<T>(call: Op<T>): Op<T> {
    this.#isBusy = true;
    try {
      return yield* call;
    } finally {
      this.#isBusy = false;
      if (this.#isClosed) this.close();
    }
  }
}

export function toPath(file: string | URL): string {
  if (file instanceof URL) return process.getBuiltinModule("node:url").fileURLToPath(file);
  if (typeof file === "string" && file !== "") return file;
  throw new TypeError("A file must be given as a path or a file: URL");
}
