import type { Op } from "@pike/core";
import { mapConcurrently } from "@pike/core/internal";
import { sha1 } from "../wire/fields.js";
import type { TorrentFile } from "../wire/file-list.js";
import type { Storage } from "./storage.js";

const READ_AHEAD_BYTES = 4 * 1024 * 1024;

/** Hashes pieces from disk, reading the next while it hashes one. `report` gets the hash, or the file that falls short. */
export function* hashPieces(
  storage: Storage,
  pieces: readonly number[],
  report: (piece: number, outcome: Uint8Array | TorrentFile) => void,
): Op<void> {
  const { layout } = storage;
  const spare: Uint8Array[] = [];
  const lanes = Math.min(Math.max(Math.floor(READ_AHEAD_BYTES / layout.pieceLength), 2), 4);
  yield* mapConcurrently(pieces, lanes, function* (piece) {
    const buffer = spare.pop() ?? new Uint8Array(layout.sizeOf(0));
    const bytes = buffer.subarray(0, layout.sizeOf(piece));
    report(piece, (yield* storage.read(piece, 0, bytes)) ?? sha1(bytes));
    spare.push(buffer);
  });
}
