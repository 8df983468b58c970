import { PikeError, type Mode, type Op } from "@pike/core";
import { Deferred } from "@pike/core/internal";
import fs from "node:fs";

const MAX_OPEN_FILES = 64;

interface Handle {
  fd: number;
  isWritable: boolean;
  users: number;
  isRetired: boolean;
}

/** Wraps an error of the file system. Where the system gave a code that is `code`, except for a full disk. */
export function diskError(action: string, path: string, cause: unknown): PikeError {
  if (cause instanceof PikeError) return cause;
  const { code = "DISK_FAILURE", message } = cause as NodeJS.ErrnoException;
  if (code === "ENOSPC" || code === "EDQUOT")
    return new PikeError("DISK_FULL", `Cannot ${action} ${path}: the disk is full`, { cause });
  return new PikeError(code, `Cannot ${action} ${path}: ${message}`, { cause });
}

/** Reads and writes at positions in many files, with few of them open. When async, Node's thread pool does the moving. */
export class Disk {
  readonly #mode: Mode;
  readonly #handles = new Map<string, Handle>();

  constructor(mode: Mode) {
    this.#mode = mode;
  }

  /** Returns false if the file is missing or too short. */
  *read(path: string, into: Uint8Array, position: number): Op<boolean> {
    try {
      return yield* this.#move(path, into, position, false);
    } catch (error) {
      if (!(error instanceof PikeError) || error.code !== "ENOENT") throw error;
      return false;
    }
  }

  *write(path: string, bytes: Uint8Array, position: number): Op<void> {
    if (!(yield* this.#move(path, bytes, position, true))) throw diskError("write", path, { code: "ENOSPC" });
  }

  close(): void {
    for (const path of this.#handles.keys()) this.#retire(path);
  }

  *#move(path: string, bytes: Uint8Array, position: number, isWrite: boolean): Op<boolean> {
    for (let at = 0; at < bytes.length;) {
      const moved = new Deferred<number>();
      let handle: Handle | undefined;
      // Released here and not by the Op, which may be cancelled while the system still uses the descriptor.
      const done = (error: unknown, count = 0): void => {
        if (handle && --handle.users === 0 && handle.isRetired) fs.close(handle.fd, () => {});
        if (error) moved.reject(diskError(isWrite ? "write" : "read", path, error));
        else moved.resolve(count);
      };
      try {
        handle = this.#open(path, isWrite);
        handle.users++;
        const args = [handle.fd, bytes, at, bytes.length - at, position + at] as const;
        if (this.#mode === "sync") done(undefined, isWrite ? fs.writeSync(...args) : fs.readSync(...args));
        else if (isWrite) fs.write(...args, done);
        else fs.read(...args, done);
      } catch (error) {
        done(error);
      }
      const count = yield* moved.wait();
      if (count === 0) return false;
      at += count;
    }
    return true;
  }

  #open(path: string, isWritable: boolean): Handle {
    let handle = this.#handles.get(path);
    if (!handle || (isWritable && !handle.isWritable)) {
      this.#retire(path);
      if (this.#handles.size >= MAX_OPEN_FILES) this.#retire(this.#handles.keys().next().value!);
      const { O_RDONLY, O_RDWR, O_NOFOLLOW } = fs.constants;
      handle = {
        fd: fs.openSync(path, isWritable ? O_RDWR | O_NOFOLLOW : O_RDONLY),
        isWritable,
        users: 0,
        isRetired: false,
      };
    }
    this.#handles.delete(path);
    this.#handles.set(path, handle);
    return handle;
  }

  #retire(path: string): void {
    const handle = this.#handles.get(path);
    if (!handle) return;
    this.#handles.delete(path);
    handle.isRetired = true;
    if (handle.users === 0) fs.closeSync(handle.fd);
  }
}
