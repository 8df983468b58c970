// From a block with collapsed runs to its bits.
import { chooseTables, frequencyOf, lengthOf } from "./huffman";
import {
  bump,
  COLUMN,
  copyReversed,
  COUNTS,
  differences,
  get,
  GROUP,
  MAX_SYMBOLS,
  OUTPUT,
  RECENT,
  SCRATCH,
  SELECTORS,
  set,
  TABLES,
  WORK,
} from "./memory";
import { moveFar, moveNear } from "./move-to-front";
import { sortBlock } from "./sort";

const SYMBOLS: usize = WORK;
/** The bits grow downwards from here. */
const BITS_END: usize = WORK + (4 << 20);
/** By table and symbol: `code << 5 | length`. */
const CODES: usize = TABLES + 16384;
const IS_USED: usize = TABLES + 32768;

let pending: u64 = 0;
let bitCount = 0;

function write(count: i32, value: i32): void {
  pending = (pending << count) | (<u32>value);
  store<u64>(BITS_END - 8 - (bitCount >> 3), pending << (64 - (bitCount & 7) - count));
  bitCount += count;
}

export function encodeBlock(length: i32, crc: i32): i32 {
  const origin = sortBlock(length);
  const alphabet = listUsedBytes(length) + 2;
  const count = makeSymbols(length, alphabet - 1);
  const tableCount = count < 200 ? 2 : count < 600 ? 3 : count < 1200 ? 4 : count < 2400 ? 5 : 6;
  chooseTables(SYMBOLS, count, alphabet, tableCount);
  const groupCount = (count + GROUP - 1) / GROUP;

  // A trial gives the header's size, and so the padding that makes the block end on a byte boundary. Blocks can then
  // be joined without shifting, and a flush leaves no bits behind.
  writeHeader(crc, origin, alphabet, tableCount, groupCount, 0);
  const padding = -(bitCount + makeCodes(alphabet, tableCount)) & 7;
  writeHeader(crc, origin, alphabet, tableCount, groupCount, padding);
  writeSymbols(count);
  copyReversed(OUTPUT, BITS_END, bitCount >> 3);
  return bitCount >> 3;
}

function listUsedBytes(length: i32): i32 {
  memory.fill(IS_USED, 0, 256);
  for (let i = 0; i < length; i++) set<u8>(IS_USED, get<u8>(COLUMN, i), 1);
  let count = 0;
  for (let byte = 0; byte < 256; byte++) if (get<u8>(IS_USED, byte)) set<u8>(RECENT, count++, byte);
  return count;
}

function placeFar(bytes: v128): i32 {
  let place = 16;
  let found: i32;
  for (; (found = i8x16.bitmask(i8x16.eq(bytes, v128.load(<usize>place, RECENT)))) === 0;) place += 16;
  return place + ctz(found);
}

/** Moves to front, and writes runs of the front byte in base 2 with the digits RUNA (1) and RUNB (2). */
function makeSymbols(length: i32, endSymbol: i32): i32 {
  let front = v128.load(RECENT);
  let count = 0;
  let runStart = 0;
  set<u8>(COLUMN, -1, get<u8>(RECENT, 0));
  set<u8>(COLUMN, length, ~get<u8>(COLUMN, length - 1));
  for (let base = 0; base <= length; base += 16) {
    for (let changes = differences(COLUMN + base, COLUMN + base - 1); changes !== 0; changes &= changes - 1) {
      const at = base + ctz(changes);
      // The digits are the bits of the run's length plus one, without the top one. Most runs have at most two.
      const digits = at - runStart + 1;
      set<u16>(SYMBOLS, count, digits & 1);
      set<u16>(SYMBOLS, count + 1, (digits >> 1) & 1);
      for (let i = 2; digits >> i > 1; i++) set<u16>(SYMBOLS, count + i, (digits >> i) & 1);
      count += 31 - clz(digits);
      runStart = at + 1;
      if (at === length) break;
      const bytes = v128.load8_splat(<usize>at, COLUMN);
      const found = i8x16.bitmask(i8x16.eq(bytes, front));
      let place = ctz(found);
      if (found !== 0) front = moveNear(front, place);
      else front = moveFar(front, (place = placeFar(bytes)));
      set<u16>(SYMBOLS, count++, place + 1);
    }
  }
  set<u16>(SYMBOLS, count++, endSymbol);
  memory.fill(COUNTS, 0, 4 * MAX_SYMBOLS);
  for (let i = 0; i < count; i++) bump(COUNTS, get<u16>(SYMBOLS, i));
  return count;
}

/** Fills CODES, and returns how many bits the symbols will take. */
function makeCodes(alphabet: i32, tableCount: i32): i32 {
  let total = 0;
  for (let table = 0; table < tableCount; table++) {
    memory.fill(SCRATCH, 0, 128);
    for (let symbol = 0; symbol < alphabet; symbol++) bump(SCRATCH, lengthOf(table, symbol));
    for (let length = 1, code = 0; length <= 20; length++) {
      const count = get<i32>(SCRATCH, length);
      set<i32>(SCRATCH, length, code);
      code = (code + count) << 1;
    }
    for (let symbol = 0; symbol < alphabet; symbol++) {
      const length = lengthOf(table, symbol);
      set<i32>(CODES, MAX_SYMBOLS * table + symbol, (bump(SCRATCH, length) << 5) | length);
      total += length * frequencyOf(table, symbol);
    }
  }
  return total;
}

/** An unused selector pads by one bit, and each needless step to the first code length by two. */
function writeHeader(crc: i32, origin: i32, alphabet: i32, tableCount: i32, groupCount: i32, padding: i32): void {
  bitCount = 0;
  write(24, 0x314159);
  write(24, 0x265359);
  write(32, crc);
  write(25, origin);
  for (let row = 0; row < 16; row++) write(1, <i32>v128.any_true(v128.load(IS_USED + 16 * row)));
  for (let byte = 0; byte < 256; byte++) {
    if (v128.any_true(v128.load(IS_USED + (byte & ~15)))) write(1, get<u8>(IS_USED, byte));
  }
  write(3, tableCount);
  write(15, groupCount + (padding & 1));
  let recent = i8x16(0, 1, 2, 3, 4, 5, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);
  for (let group = 0; group < groupCount; group++) {
    const place = ctz(i8x16.bitmask(i8x16.eq(recent, v128.load8_splat(SELECTORS + group))));
    recent = moveNear(recent, place);
    write(place + 1, (2 << place) - 2);
  }
  if (padding & 1) write(1, 0);
  for (let table = 0; table < tableCount; table++) {
    let length = lengthOf(table, 0) + (table === 0 ? padding >> 1 : 0);
    write(5, length);
    for (let symbol = 0; symbol < alphabet; symbol++) {
      for (; length < lengthOf(table, symbol); length++) write(2, 2);
      for (; length > lengthOf(table, symbol); length--) write(2, 3);
      write(1, 0);
    }
  }
}

function writeSymbols(count: i32): void {
  let bits = pending;
  let total = bitCount;
  for (let start = 0, group = 0; start < count; start += GROUP, group++) {
    const codes = CODES + 4 * MAX_SYMBOLS * get<u8>(SELECTORS, group);
    for (let i = start, end = min(start + GROUP, count); i < end; i++) {
      const entry = get<i32>(codes, get<u16>(SYMBOLS, i));
      bits = (bits << (entry & 31)) | (<u32>(entry >> 5));
      store<u64>(BITS_END - 8 - (total >> 3), bits << (64 - (total & 7) - (entry & 31)));
      total += entry & 31;
    }
  }
  bitCount = total;
}
