import { JobQueue, type Message, type Steps } from "@pike/buffer/node/internal";
import type { Mode } from "@pike/core";
import type { Tuning } from "./options.js";
import { deflatePiece, type Piece } from "./piece.js";
import { source } from "./piece.worker.generated.js";

const PIECE_BYTES = 384 * 1024;
const WINDOW_BYTES = 32 * 1024;
/** Less than this is done sooner than a worker could be asked. */
const INLINE_BYTES = 32 * 1024;
/** An empty last block with the fixed code. */
const LAST_BLOCK = [0x03, 0x00];

/** Raw deflate data, compressed piece by piece in several threads, in the manner of pigz. */
export class ParallelBody {
  readonly #jobs: JobQueue<Piece, Message>;
  readonly #tuning: Tuning;
  /** The history, then the piece that is being filled. */
  #buffer: Uint8Array;
  #historyLength: number;
  #length: number;

  constructor(mode: Mode, threads: number, tuning: Tuning, dictionary: Uint8Array | undefined) {
    this.#jobs = new JobQueue(source, threads, mode);
    this.#tuning = tuning;
    this.#buffer = this.#jobs.allocate(WINDOW_BYTES + PIECE_BYTES);
    if (dictionary) this.#buffer.set(dictionary.subarray(-WINDOW_BYTES));
    this.#length = this.#historyLength = Math.min(dictionary?.length ?? 0, WINDOW_BYTES);
  }

  *write(chunk: Uint8Array): Steps {
    for (let at = 0; at < chunk.length;) {
      const part = chunk.subarray(at, at + this.#historyLength + PIECE_BYTES - this.#length);
      this.#buffer.set(part, this.#length);
      this.#length += part.length;
      at += part.length;
      if (this.#length - this.#historyLength === PIECE_BYTES) this.#dispatch();
      while (this.#jobs.isFull || this.#jobs.isReady) yield* this.#jobs.emit();
    }
  }

  *flush(): Steps {
    const waiting = this.#length - this.#historyLength;
    if (waiting >= INLINE_BYTES) this.#dispatch();
    yield* this.idle();
    if (waiting === 0 || waiting >= INLINE_BYTES) return;
    const { bytes } = deflatePiece(this.#piece());
    this.#continueIn(this.#buffer);
    yield bytes.slice();
  }

  *idle(): Steps {
    while (this.#jobs.length > 0) yield* this.#jobs.emit();
  }

  *end(): Steps {
    yield* this.flush();
    yield Uint8Array.from(LAST_BLOCK);
  }

  #dispatch(): void {
    const piece = this.#piece();
    this.#continueIn(this.#jobs.allocate(WINDOW_BYTES + PIECE_BYTES));
    this.#jobs.add(piece);
  }

  #piece(): Piece {
    return { bytes: this.#buffer.subarray(0, this.#length), historyLength: this.#historyLength, tuning: this.#tuning };
  }

  /** Starts the next piece, with the end of this one as its history. */
  #continueIn(buffer: Uint8Array): void {
    const history = this.#buffer.subarray(Math.max(this.#length - WINDOW_BYTES, 0), this.#length);
    buffer.set(history);
    this.#buffer = buffer;
    this.#length = this.#historyLength = history.length;
  }
}
