// Undoes the Burrows-Wheeler transform. Following its links is one long chain of cache misses, so the chain is cut at
// every 512th row, eight lanes follow pieces at once, and the pieces are put in order afterwards.
import { bump, COLUMN, COUNTS, get, MAX_BLOCK, ORDER, PACKED, SCRATCH, set, WORK } from "./memory";

const CUT_BITS = 9;
const CUT_MASK = (1 << CUT_BITS) - 1;
const LANES = 8;
const LANE_BYTES = MAX_BLOCK + 96;

// By lane: its row, and its piece.
const ROWS: usize = SCRATCH;
const PIECES: usize = SCRATCH + 64;
// By piece: where its bytes start and end, and the piece that follows it.
const STARTS: usize = SCRATCH + 8192;
const ENDS: usize = SCRATCH + 2 * 8192;
const FOLLOWERS: usize = SCRATCH + 3 * 8192;

/** Fills ORDER with `next row << 8 | first byte`. The block is done in four parts at once, since runs would stall one. */
function link(length: i32): void {
  const part = length >> 2;
  memory.fill(COUNTS, 0, 4096);
  for (let i = 0; i < part; i++) {
    bump(COUNTS, get<u8>(COLUMN, i));
    bump(COUNTS + 1024, get<u8>(COLUMN, i + part));
    bump(COUNTS + 2048, get<u8>(COLUMN, i + 2 * part));
    bump(COUNTS + 3072, get<u8>(COLUMN, i + 3 * part));
  }
  for (let i = 4 * part; i < length; i++) bump(COUNTS + 3072, get<u8>(COLUMN, i));
  for (let i = 0, row = 0; i < 1024; i++) {
    const counter = 256 * (i & 3) + (i >> 2);
    const count = get<i32>(COUNTS, counter);
    set<i32>(COUNTS, counter, row);
    row += count;
  }
  for (let i = 0; i < part; i++) {
    linkRow(COUNTS, i);
    linkRow(COUNTS + 1024, i + part);
    linkRow(COUNTS + 2048, i + 2 * part);
    linkRow(COUNTS + 3072, i + 3 * part);
  }
  for (let i = 4 * part; i < length; i++) linkRow(COUNTS + 3072, i);
}

function linkRow(counts: usize, row: i32): void {
  const byte = get<u8>(COLUMN, row);
  set<i32>(ORDER, bump(counts, byte), (row << 8) | byte);
}

function startPiece(lane: i32, piece: i32, cut: i32, out: usize): void {
  set<i32>(ROWS, lane, (piece << CUT_BITS) | cut);
  set<i32>(PIECES, lane, piece);
  set<i32>(STARTS, piece, <i32>out);
}

function endPiece(lane: i32, row: i32, out: usize): void {
  const piece = get<i32>(PIECES, lane);
  set<i32>(ENDS, piece, <i32>out);
  set<i32>(FOLLOWERS, piece, row >> CUT_BITS);
}

function finishPiece(lane: i32, cut: i32, out: usize): usize {
  let row = get<i32>(ROWS, lane);
  do {
    const entry = get<i32>(ORDER, row);
    store<u8>(out++, <u8>entry);
    row = entry >> 8;
  } while ((row & CUT_MASK) !== cut);
  endPiece(lane, row, out);
  return out;
}

/** The links are a permutation whatever the input, so every piece ends, and together they visit no row twice. */
function followPieces(pieceCount: i32, cut: i32): void {
  const lanes = min(LANES, pieceCount);
  let next = 0;
  for (; next < lanes; next++) startPiece(next, next, cut, WORK + next * LANE_BYTES);
  let step = WORK;
  for (; next + LANES <= pieceCount; step++) {
    for (let lane = 0, out = step; lane < LANES; lane++, out += LANE_BYTES) {
      const entry = get<i32>(ORDER, get<i32>(ROWS, lane));
      store<u8>(out, <u8>entry);
      set<i32>(ROWS, lane, entry >> 8);
      if (((entry >> 8) & CUT_MASK) !== cut) continue;
      endPiece(lane, entry >> 8, out + 1);
      startPiece(lane, next++, cut, out + 1);
    }
  }
  let out = step;
  for (let lane = 0; lane < lanes; lane++) out = finishPiece(lane, cut, step + lane * LANE_BYTES);
  for (; next < pieceCount; next++) {
    startPiece(0, next, cut, out);
    out = finishPiece(0, cut, out);
  }
}

export function unsortBlock(length: i32, origin: i32): void {
  link(length);
  const cut = origin & CUT_MASK;
  followPieces(((length - 1 - cut) >> CUT_BITS) + 1, cut);
  // A periodic block comes round to its start before its end.
  for (let piece = origin >> CUT_BITS, done = 0; done < length; piece = get<i32>(FOLLOWERS, piece)) {
    const start = get<i32>(STARTS, piece);
    const count = min(get<i32>(ENDS, piece) - start, length - done);
    for (let i = 0; i < count; i += 16) v128.store(PACKED + done + i, v128.load(start + i));
    done += count;
  }
}
