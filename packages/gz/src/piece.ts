import { EMPTY } from "@pike/buffer/internal";
import type { Message } from "@pike/buffer/node/internal";
import { Checksum, type Summed } from "./checksums.js";
import { Engine, SYNC_FLUSH, zlib } from "./engine.js";
import type { Tuning } from "./options.js";

/** Input to compress apart from the rest. `bytes` starts with the input before it, for matches to refer to. */
export interface Piece extends Message {
  historyLength: number;
  tuning: Tuning;
  format: Summed | undefined;
}

export interface PackedPiece extends Message {
  /** Of the input, without its history. */
  checksum: number | undefined;
  length: number;
}

let scratch = EMPTY;

/** Gives raw deflate blocks that end on a byte boundary, so that pieces can be joined. The next call overwrites them. */
export function deflatePiece({ bytes, historyLength, tuning, format }: Piece): PackedPiece {
  const input = bytes.subarray(historyLength);
  const dictionary = historyLength > 0 ? bytes.subarray(0, historyLength) : undefined;
  // Well above the worst case, so that all output lands in it.
  const room = 2 * bytes.length + 1024;
  if (scratch.length < room) scratch = new Uint8Array(room);
  const engine = new Engine(zlib().createDeflateRaw({ ...tuning, dictionary, chunkSize: 64 }), "sync", scratch);
  let length = 0;
  for (const part of engine.run(input, SYNC_FLUSH)) length += (part as Uint8Array).length;
  engine.close();
  return {
    bytes: scratch.subarray(0, length),
    checksum: format && new Checksum(format).add(input).value,
    length: input.length,
  };
}
