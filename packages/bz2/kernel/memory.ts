// Nothing is allocated: every array has a fixed place. Loops read and write up to 64 bytes past their data, so each
// place has room to spare. Pages that are never touched cost nothing.

const KB: usize = 1024;
const MB: usize = 1024 * KB;

export const MAX_BLOCK: i32 = 900_000;
/** RUNA, RUNB, 255 positions and the end of the block. */
export const MAX_SYMBOLS: i32 = 258;
export const MAX_TABLES: i32 = 6;
/** How many symbols use one Huffman table before the next selector. */
export const GROUP: i32 = 50;

export const CRC_TABLES: usize = 16 * KB;
/** The move-to-front list, and the shuffles that move one of its first 16 bytes. */
export const RECENT: usize = 32 * KB;
export const SHUFFLES: usize = 33 * KB;
export const COUNTS: usize = 34 * KB;
export const SELECTORS: usize = 64 * KB;
/** For the Huffman tables of either direction. */
export const TABLES: usize = 128 * KB;
export const SCRATCH: usize = 192 * KB;
export const INPUT: usize = 256 * KB;

/** A block with its runs collapsed. The encoder lays it out twice in a row. */
export const PACKED: usize = 1 * MB;
/** The last column of the sorted rotations. */
export const COLUMN: usize = 3 * MB;
/** 32 bits for each byte of the block: the suffix array, or the links that undo the sort. */
export const ORDER: usize = 4 * MB;
/** ORDER is done with by the time that there is output. */
export const OUTPUT: usize = ORDER;
/** 16 MB, for the worst case of the suffix sort. */
export const WORK: usize = 8 * MB;

export function get<T>(array: usize, index: i32): i32 {
  return <i32>load<T>(array + ((<usize>index) << alignof<T>()));
}

export function set<T>(array: usize, index: i32, value: i32): void {
  store<T>(array + ((<usize>index) << alignof<T>()), <T>value);
}

/** Adds one to a 32-bit counter, and returns what it was. */
export function bump(array: usize, index: i32): i32 {
  const value = get<i32>(array, index);
  set<i32>(array, index, value + 1);
  return value;
}

/** A bit for each of the 16 bytes at `a` that differs from its like at `b`. */
export function differences(a: usize, b: usize): i32 {
  return i8x16.bitmask(i8x16.eq(v128.load(a), v128.load(b))) ^ 0xffff;
}

/**
 * Copies the `length` bytes below `end` to `target`, last first. WebAssembly has no byte swap, so bit streams are
 * kept backwards, where a little-endian load gives the bits in bzip2's order.
 */
export function copyReversed(target: usize, end: usize, length: i32): void {
  for (let i: usize = 0; i < <usize>length; i += 16) {
    const bytes = v128.load(end - 16 - i);
    v128.store(target + i, i8x16.shuffle(bytes, bytes, 15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0));
  }
}
