import { JobQueue, type Message, type Steps } from "@pike/buffer/node";
import type { Mode } from "@pike/core";
import type { Tuning } from "./options.js";
import { deflatePiece, type Piece } from "./piece.js";
import { source } from "./piece.worker.generated.js";

const PIECE_BYTES = 256 * 1024;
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
  readonly #buffer = new Uint8Array(WINDOW_BYTES + PIECE_BYTES);
  #historyLength: number;
  #length: number;

  constructor(mode: Mode, threads: number, tuning: Tuning, dictionary: Uint8Array | undefined) {
    this.#jobs = new JobQueue(source, threads, mode);
    this.#tuning = tuning;
    if (dictionary) this.#buffer.set(dictionary.subarray(-WINDOW_BYTES));
    this.#length = this.#historyLength = Math.min(dictionary?.length ?? 0, WINDOW_BYTES);
  }

  *write(chunk: Uint8Array): Steps {
    for (let at = 0; at < chunk.length;) {
      const part = chunk.subarray(at, at + this.#historyLength + PIECE_BYTES - this.#length);
      this.#buffer.set(part, this.#length);
      this.#length += part.length;
      at += part.length;
      if (this.#length - this.#historyLength === PIECE_BYTES) this.#jobs.add(this.#cut());
      while (this.#jobs.isFull || this.#jobs.isReady) yield (yield* this.#jobs.take()).bytes;
    }
  }

  *flush(): Steps {
    const waiting = this.#length - this.#historyLength;
    if (waiting >= INLINE_BYTES) this.#jobs.add(this.#cut());
    yield* this.idle();
    if (waiting > 0 && waiting < INLINE_BYTES) yield deflatePiece(this.#cut()).bytes;
  }

  *idle(): Steps {
    while (this.#jobs.length > 0) yield (yield* this.#jobs.take()).bytes;
  }

  *end(): Steps {
    yield* this.flush();
    yield Uint8Array.from(LAST_BLOCK);
  }

  #cut(): Piece {
    const piece = {
      bytes: this.#buffer.slice(0, this.#length),
      historyLength: this.#historyLength,
      tuning: this.#tuning,
    };
    this.#historyLength = Math.min(this.#length, WINDOW_BYTES);
    this.#buffer.copyWithin(0, this.#length - this.#historyLength, this.#length);
    this.#length = this.#historyLength;
    return piece;
  }
}
