import type { Message } from "@pike/buffer/node";
import { SYNC_FLUSH, zlib } from "./engine.js";
import type { Tuning } from "./options.js";

/** Input to compress apart from the rest. `bytes` starts with the input before it, for matches to refer to. */
export interface Piece extends Message {
  historyLength: number;
  tuning: Tuning;
}

/** Gives raw deflate blocks that end on a byte boundary, so that pieces can be joined. */
export function deflatePiece({ bytes, historyLength, tuning }: Piece): Message {
  const dictionary = historyLength > 0 ? bytes.subarray(0, historyLength) : undefined;
  // Room for the worst case, so that the output is one buffer, too large for Node's shared pool, that can be moved.
  const chunkSize = bytes.length + (bytes.length >> 2) + Buffer.poolSize;
  const options = { ...tuning, dictionary, chunkSize, finishFlush: SYNC_FLUSH };
  const output = zlib().deflateRawSync(bytes.subarray(historyLength), options);
  return { bytes: new Uint8Array(output.buffer, output.byteOffset, output.length) };
}
