// Induced sorting (SA-IS; Nong, Zhang and Chan, 2009), which takes linear time however repetitive the text is.
// A suffix is S if it is smaller than the next one and otherwise L; a seed is an S suffix that follows an L.
// In ORDER, 0 is an empty slot (or the suffix 0), and the sign bit says that the suffix before is S.
import { bump, differences, get, ORDER, set } from "./memory";

const BEFORE_IS_S = i32.MIN_VALUE;

/** Sorts the suffixes of `text`, whose `length` symbols are below `alphabet`, into ORDER. */
export function sortSuffixes<T>(text: usize, length: i32, alphabet: i32, work: usize): void {
  const bounds = work;
  const cursors = bounds + 4 * (alphabet + 1);
  const seedsEnd = cursors + 4 * (alphabet + (length >> 1) + 1);
  const seedCount = findSeeds<T>(text, length, alphabet, bounds, seedsEnd);
  const seeds = seedsEnd - 4 * seedCount;

  // Induced from seeds in any order, the seeds come out sorted by their text up to the next seed.
  memory.fill(ORDER, 0, 4 * length);
  memory.copy(cursors, bounds + 4, 4 * alphabet);
  for (let i = 0; i < seedCount; i++) pushDown(cursors, get<T>(text, get<i32>(seeds, i)), get<i32>(seeds, i));
  memory.copy(cursors, bounds, 4 * alphabet);
  induceL<T>(text, length, cursors, 0);
  memory.copy(cursors, bounds + 4, 4 * alphabet);
  induceSeeds<T>(text, length, cursors);

  const sorted = ORDER + 4 * (length - seedCount);
  const nameCount = nameSeeds<T>(text, seeds, sorted, seedCount);
  if (nameCount === seedCount) memory.copy(ORDER, sorted, 4 * seedCount);
  else if (nameCount <= 0x10000) sortByNames<u16>(seeds, seedCount, nameCount, seedsEnd);
  else sortByNames<i32>(seeds, seedCount, nameCount, seedsEnd);

  memory.fill(ORDER + 4 * seedCount, 0, 4 * (length - seedCount));
  memory.copy(cursors, bounds + 4, 4 * alphabet);
  placeSortedSeeds<T>(text, seedCount, cursors);
  memory.copy(cursors, bounds, 4 * alphabet);
  induceL<T>(text, length, cursors, -1);
  memory.copy(cursors, bounds + 4, 4 * alphabet);
  induceS<T>(text, length, cursors);
}

function pushDown(cursors: usize, symbol: i32, entry: i32): void {
  const slot = get<i32>(cursors, symbol) - 1;
  set<i32>(cursors, symbol, slot);
  set<i32>(ORDER, slot, entry);
}

/** Lists the seeds below `seedsEnd`, and fills `bounds` with where each symbol's suffixes start. */
function findSeeds<T>(text: usize, length: i32, alphabet: i32, bounds: usize, seedsEnd: usize): i32 {
  memory.fill(bounds, 0, 4 * (alphabet + 1));
  let slot = seedsEnd - 4;
  let next = get<T>(text, length - 1);
  let nextIsS = 0;
  bump(bounds + 4, next);
  for (let i = length - 1; i > 0; i--) {
    const symbol = get<T>(text, i - 1);
    const isS = (symbol - next - nextIsS) >>> 31;
    bump(bounds + 4, symbol);
    store<i32>(slot, i);
    slot -= (nextIsS & ~isS) << 2;
    next = symbol;
    nextIsS = isS;
  }
  for (let symbol = 1, sum = 0; symbol <= alphabet; symbol++)
    set<i32>(bounds, symbol, (sum += get<i32>(bounds, symbol)));
  return <i32>((seedsEnd - 4 - slot) >> 2);
}

function pushL<T>(text: usize, cursors: usize, suffix: i32): void {
  const symbol = get<T>(text, suffix);
  const mark = (get<T>(text, suffix - 1) - symbol) & -suffix & BEFORE_IS_S;
  set<i32>(ORDER, bump(cursors, symbol), suffix | mark);
}

function pushS<T>(text: usize, cursors: usize, suffix: i32): void {
  const symbol = get<T>(text, suffix);
  pushDown(cursors, symbol, suffix | (~(symbol - get<T>(text, suffix - 1)) & -suffix & BEFORE_IS_S));
}

/** `keep` is 0 to clear the entries that have been used, or -1. */
function induceL<T>(text: usize, length: i32, cursors: usize, keep: i32): void {
  pushL<T>(text, cursors, length - 1);
  for (let slot = ORDER, end = ORDER + 4 * length; slot < end; slot += 4) {
    const entry = load<i32>(slot);
    if (entry <= 0) continue;
    store<i32>(slot, entry & keep);
    pushL<T>(text, cursors, entry - 1);
  }
}

function induceS<T>(text: usize, length: i32, cursors: usize): void {
  for (let slot = ORDER + 4 * (length - 1); slot >= ORDER; slot -= 4) {
    const entry = load<i32>(slot);
    if (entry < 0) pushS<T>(text, cursors, (entry & ~BEFORE_IS_S) - 1);
  }
}

/** Like `induceS`, and gathers the seeds, in order, at the end of ORDER. */
function induceSeeds<T>(text: usize, length: i32, cursors: usize): void {
  let out = ORDER + 4 * (length - 1);
  for (let slot = out; slot >= ORDER; slot -= 4) {
    const entry = load<i32>(slot);
    if (entry < 0) {
      pushS<T>(text, cursors, (entry & ~BEFORE_IS_S) - 1);
    } else {
      store<i32>(out, entry);
      out -= (-entry >>> 31) << 2;
    }
  }
}

function placeSortedSeeds<T>(text: usize, seedCount: i32, cursors: usize): void {
  for (let i = seedCount - 1; i >= 0; i--) {
    const seed = get<i32>(ORDER, i);
    set<i32>(ORDER, i, 0);
    pushDown(cursors, get<T>(text, seed), seed);
  }
}

/** Gives seeds of equal text one name, which is left at half the seed's position in ORDER. */
function nameSeeds<T>(text: usize, seeds: usize, sorted: usize, seedCount: i32): i32 {
  for (let i = 0; i < seedCount; i++) {
    const seed = get<i32>(seeds, i);
    // The last one runs into the end of the text, so it equals no other.
    set<i32>(ORDER, seed >> 1, i + 1 < seedCount ? (get<i32>(seeds, i + 1) - seed + 1) << alignof<T>() : 0);
  }
  let name = -1;
  let previous = text;
  let previousBytes = -1;
  for (let i = 0; i < seedCount; i++) {
    const seed = get<i32>(sorted, i);
    const bytes = get<i32>(ORDER, seed >> 1);
    const start = text + ((<usize>seed) << alignof<T>());
    let same = ctz(differences(start, previous) | 0x10000);
    if (bytes > 16) {
      for (let at = 16; same === at && at < bytes; at += 16)
        same += ctz(differences(start + at, previous + at) | 0x10000);
    }
    name += (<i32>(same < bytes)) | (<i32>(bytes !== previousBytes));
    set<i32>(ORDER, seed >> 1, name);
    previous = start;
    previousBytes = bytes;
  }
  return name + 1;
}

/** The seeds are in the order of the suffixes of the text that their names make. */
function sortByNames<Name>(seeds: usize, seedCount: i32, nameCount: i32, names: usize): void {
  for (let i = 0; i < seedCount; i++) set<Name>(names, i, get<i32>(ORDER, get<i32>(seeds, i) >> 1));
  sortSuffixes<Name>(names, seedCount, nameCount, (names + (seedCount << alignof<Name>()) + 3) & ~3);
  for (let i = 0; i < seedCount; i++) set<i32>(ORDER, i, get<i32>(seeds, get<i32>(ORDER, i) & ~BEFORE_IS_S));
}
