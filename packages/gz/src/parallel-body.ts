import { EMPTY } from "@pike/buffer/internal";
import { JobQueue, type Steps } from "@pike/buffer/node/internal";
import type { Mode } from "@pike/core";
import type { Checksum } from "./checksums.js";
import type { Tuning } from "./options.js";
import { deflatePiece, type PackedPiece, type Piece } from "./piece.js";
import { source } from "./piece.worker.generated.js";

/** Each piece has a fixed cost, which shows where data packs quickly. A stream has short ones, to save memory. */
const MIN_PIECE_BYTES = 384 * 1024;
const MAX_PIECE_BYTES = 1024 * 1024;
const ENOUGH_PIECES = 8;
const WINDOW_BYTES = 32 * 1024;
/** Less than this is done sooner than a worker could be asked. */
const INLINE_BYTES = 32 * 1024;
/** An empty last block with the fixed code. */
const LAST_BLOCK = [0x03, 0x00];

interface ParallelOptions {
  threads: number;
  tuning: Tuning;
  dictionary: Uint8Array | undefined;
  /** Gets the input's sum as the output is handed over. */
  checksum: Checksum | undefined;
  /** The length of all the input, or 0 if that is not known. */
  total: number;
}

/** Raw deflate data, compressed piece by piece in several threads, in the manner of pigz. */
export class ParallelBody {
  readonly #jobs: JobQueue<Piece, PackedPiece>;
  readonly #tuning: Tuning;
  readonly #checksum: Checksum | undefined;
  readonly #pieceBytes: number;
  /** The history, then the piece that is being filled. */
  #buffer: Uint8Array;
  #historyLength: number;
  #length: number;

  constructor(mode: Mode, { threads, tuning, dictionary, checksum, total }: ParallelOptions) {
    this.#checksum = checksum;
    this.#pieceBytes = Math.min(Math.max(Math.ceil(total / ENOUGH_PIECES), MIN_PIECE_BYTES), MAX_PIECE_BYTES);
    this.#jobs = new JobQueue(source, threads, mode);
    this.#tuning = tuning;
    this.#buffer = this.#jobs.allocate(WINDOW_BYTES + this.#pieceBytes);
    if (dictionary) this.#buffer.set(dictionary.subarray(-WINDOW_BYTES));
    this.#length = this.#historyLength = Math.min(dictionary?.length ?? 0, WINDOW_BYTES);
  }

  *write(chunk: Uint8Array): Steps {
    for (let at = 0; at < chunk.length;) {
      const part = chunk.subarray(at, at + this.#historyLength + this.#pieceBytes - this.#length);
      this.#buffer.set(part, this.#length);
      this.#length += part.length;
      at += part.length;
      if (this.#length - this.#historyLength === this.#pieceBytes) this.#dispatch();
      while (this.#jobs.isFull || this.#jobs.isReady) yield* this.#emit();
    }
  }

  *flush(): Steps {
    const waiting = this.#length - this.#historyLength;
    if (waiting >= INLINE_BYTES) this.#dispatch();
    yield* this.idle();
    if (waiting === 0 || waiting >= INLINE_BYTES) return;
    const packed = deflatePiece(this.#piece());
    this.#continueIn(this.#buffer);
    yield this.#accept(packed);
  }

  *idle(): Steps {
    while (this.#jobs.length > 0) yield* this.#emit();
  }

  *end(): Steps {
    yield* this.flush();
    this.#jobs.recycle(this.#buffer);
    this.#buffer = EMPTY;
    yield Uint8Array.from(LAST_BLOCK);
  }

  *#emit(): Steps {
    const packed = yield* this.#jobs.take();
    const copy = this.#accept(packed);
    this.#jobs.recycle(packed.bytes);
    yield copy;
  }

  #accept({ bytes, checksum, length }: PackedPiece): Uint8Array {
    this.#checksum?.join(checksum!, length);
    return bytes.slice();
  }

  #dispatch(): void {
    const piece = this.#piece();
    this.#continueIn(this.#jobs.allocate(WINDOW_BYTES + this.#pieceBytes));
    this.#jobs.add(piece);
  }

  #piece(): Piece {
    return {
      bytes: this.#buffer.subarray(0, this.#length),
      historyLength: this.#historyLength,
      tuning: this.#tuning,
      format: this.#checksum?.format,
    };
  }

  /** Starts the next piece, with the end of this one as its history. */
  #continueIn(buffer: Uint8Array): void {
    const history = this.#buffer.subarray(Math.max(this.#length - WINDOW_BYTES, 0), this.#length);
    buffer.set(history);
    this.#buffer = buffer;
    this.#length = this.#historyLength = history.length;
  }
}
