// From a block's bits to its last column. Either step can stop for lack of input, and be called again with more.
import {
  COLUMN,
  copyReversed,
  get,
  GROUP,
  INPUT,
  MAX_BLOCK,
  MAX_SYMBOLS,
  MAX_TABLES,
  RECENT,
  SCRATCH,
  SELECTORS,
  set,
  TABLES,
  WORK,
} from "./memory";
import { moveFar, moveNear } from "./move-to-front";

const DONE = 0;
const NEEDS_INPUT = 1;
const BAD_TABLES = 2;
const BAD_CODE = 3;
const TOO_LONG = 4;

const LONGEST_CODE = 20;
const QUICK_BITS = 10;
// One table: `symbol << 5 | length` by the next 10 bits, then what decodes the longer codes.
const LIMITS: usize = 2 << QUICK_BITS;
const OFFSETS: usize = LIMITS + 128;
const SYMBOLS: usize = OFFSETS + 128;
const TABLE_BYTES = <i32>SYMBOLS + 2 * MAX_SYMBOLS + 60;

export let position: i32 = 0;
export let blockCrc: i32 = 0;
export let isRandomised: i32 = 0;
export let origin: i32 = 0;
export let blockLength: i32 = 0;

/** Where the 8 bytes that start the input lie, reversed. */
let top: usize = 0;
let bitCount = 0;
let endSymbol = 0;
let selectorCount = 0;
let symbolsRead = 0;
let pendingRun = 0;
let pendingWeight = 0;

function open(bit: i32, length: i32): void {
  // Bits past the end read as zeros. Whoever has used any asks for more input.
  const padded = length + 64;
  memory.fill(INPUT + length, 0, 64);
  copyReversed(WORK, INPUT + padded, padded);
  top = WORK + padded - 8;
  position = bit;
  bitCount = 8 * length;
}

function read(count: i32): i32 {
  const bits = load<u64>(top - (min(position, bitCount) >> 3)) << (position & 7);
  position += count;
  return <i32>(bits >> (64 - count));
}

export function readHeader(bit: i32, length: i32): i32 {
  open(bit, length);
  blockCrc = read(32);
  isRandomised = read(1);
  origin = read(24);
  const isSound = readUsedBytes() && readTables();
  if (position > bitCount) return NEEDS_INPUT;
  blockLength = symbolsRead = pendingRun = 0;
  pendingWeight = 1;
  return isSound ? DONE : BAD_TABLES;
}

function readUsedBytes(): bool {
  const rows = read(16);
  let count = 0;
  for (let row = 0; row < 16; row++) {
    const columns = rows & (0x8000 >> row) ? read(16) : 0;
    for (let column = 0; column < 16; column++)
      if (columns & (0x8000 >> column)) set<u8>(RECENT, count++, 16 * row + column);
  }
  endSymbol = count + 1;
  return count > 0;
}

function readTables(): bool {
  const tableCount = read(3);
  selectorCount = read(15);
  if (tableCount < 2 || tableCount > MAX_TABLES || selectorCount === 0) return false;
  let recent = i8x16(0, 1, 2, 3, 4, 5, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);
  for (let i = 0; i < selectorCount && position <= bitCount; i++) {
    const place = clz(~(read(MAX_TABLES) << (32 - MAX_TABLES)));
    position += min(place + 1, tableCount) - MAX_TABLES;
    if (place >= tableCount) return false;
    recent = moveNear(recent, place);
    set<u8>(SELECTORS, i, i8x16.extract_lane_u(recent, 0));
  }
  for (let table = 0; table < tableCount; table++) {
    let length = read(5);
    for (let symbol = 0; symbol <= endSymbol; symbol++) {
      for (; length >= 1 && length <= LONGEST_CODE && read(1) === 1;) length += 1 - 2 * read(1);
      if (length < 1 || length > LONGEST_CODE) return false;
      set<u8>(SCRATCH, symbol, length);
    }
    buildTable(TABLES + table * TABLE_BYTES);
  }
  return true;
}

/** Encoders leave nonsense in tables that they do not use, so a bad table is one in which no code is found. */
function buildTable(table: usize): void {
  memory.fill(table, 0, SYMBOLS);
  let code = 0;
  let place = 0;
  for (let length = 1; length <= LONGEST_CODE; length++, code <<= 1) {
    set<i32>(table + OFFSETS, length, place - code);
    for (let symbol = 0; symbol <= endSymbol; symbol++) {
      if (get<u8>(SCRATCH, symbol) !== length) continue;
      if (code >> length) return memory.fill(table, 0, SYMBOLS);
      set<u16>(table + SYMBOLS, place++, symbol);
      const spare = QUICK_BITS - length;
      if (spare >= 0)
        for (let i = code << spare; i < (code + 1) << spare; i++) set<u16>(table, i, (symbol << 5) | length);
      code++;
    }
    set<i32>(table + LIMITS, length, code);
  }
}

function findLongCode(table: usize, bits: u64): i32 {
  for (let length = QUICK_BITS + 1; length <= LONGEST_CODE; length++) {
    const code = <i32>(bits >> (64 - length));
    if (code < get<i32>(table + LIMITS, length)) {
      return (get<u16>(table + SYMBOLS, code + get<i32>(table + OFFSETS, length)) << 5) | length;
    }
  }
  return (MAX_SYMBOLS << 5) | LONGEST_CODE;
}

export function readSymbols(bit: i32, inputLength: i32): i32 {
  open(bit, inputLength);
  const start = top;
  const limit = bitCount;
  const end = endSymbol;
  let front = v128.load(RECENT);
  let length = blockLength;
  let run = pendingRun;
  let weight = pendingWeight;
  let left = GROUP - (symbolsRead % GROUP);
  let status = -1;
  for (let group = symbolsRead / GROUP; status < 0; group++, left = GROUP) {
    if (group === selectorCount) return BAD_TABLES;
    const table = TABLES + get<u8>(SELECTORS, group) * TABLE_BYTES;
    for (; left > 0; left--) {
      const bits = load<u64>(start - (bit >> 3)) << (bit & 7);
      let entry = get<u16>(table, <i32>(bits >> (64 - QUICK_BITS)));
      if (entry === 0) entry = findLongCode(table, bits);
      if (bit + (entry & 31) > limit) {
        status = NEEDS_INPUT;
        break;
      }
      bit += entry & 31;
      const symbol = entry >> 5;
      if (symbol < 2) {
        run += weight << symbol;
        weight <<= 1;
        if (run <= MAX_BLOCK) continue;
        status = TOO_LONG;
        break;
      }
      if (length + run > MAX_BLOCK) {
        status = TOO_LONG;
        break;
      }
      // A run of none is written like any other, which costs less than a branch that is hard to predict.
      const bytes = i8x16.shuffle(front, front, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);
      v128.store(<usize>length, bytes, COLUMN);
      for (let i = 16; i < run; i += 16) v128.store(<usize>(length + i), bytes, COLUMN);
      length += run;
      run = 0;
      weight = 1;
      if (symbol >= end) {
        status = symbol === end ? DONE : BAD_CODE;
        break;
      }
      front = symbol <= 16 ? moveNear(front, symbol - 1) : moveFar(front, symbol - 1);
      set<u8>(COLUMN, length++, i8x16.extract_lane_u(front, 0));
    }
    symbolsRead = (group + 1) * GROUP - left;
  }
  v128.store(RECENT, front);
  position = bit;
  blockLength = length;
  pendingRun = run;
  pendingWeight = weight;
  return status;
}
