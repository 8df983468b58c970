// Chooses up to six Huffman tables for a block, and one of them for each group of 50 symbols.
import { bump, COUNTS, get, GROUP, MAX_SYMBOLS, SCRATCH, SELECTORS, set, TABLES } from "./memory";

/** The format allows 20, but bzip2 itself has written at most 17 since 1.0.3. */
const LONGEST_CODE = 17;
const ROUNDS = 4;

/** For each symbol, its length in all the tables side by side, so that one addition prices it in all of them. */
const LENGTHS: usize = TABLES;
const FREQUENCIES: usize = TABLES + 8192;

// A tree's leaves as `weight << 9 | symbol`; then by node, leaves first, its weight and its parent or depth.
const LEAVES: usize = SCRATCH;
const WEIGHTS: usize = SCRATCH + 4096;
const PARENTS: usize = SCRATCH + 8192;

export function lengthOf(table: i32, symbol: i32): i32 {
  return get<u16>(LENGTHS, 8 * symbol + table);
}

export function frequencyOf(table: i32, symbol: i32): i32 {
  return get<i32>(FREQUENCIES, MAX_SYMBOLS * table + symbol);
}

/** COUNTS holds the frequency of each symbol. */
export function chooseTables(symbols: usize, count: i32, alphabet: i32, tableCount: i32): void {
  // To start with, each table is good at one range of symbols, and the ranges are about equally frequent.
  for (let table = 0, symbol = 0, left = count; table < tableCount; table++) {
    const first = symbol;
    const share = left / (tableCount - table);
    let taken = 0;
    while (taken < share && symbol < alphabet) taken += get<i32>(COUNTS, symbol++);
    if ((table & 1) === 1 && table < tableCount - 1 && symbol > first + 1) taken -= get<i32>(COUNTS, --symbol);
    for (let i = 0; i < alphabet; i++)
      set<u16>(LENGTHS, 8 * i + tableCount - 1 - table, i >= first && i < symbol ? 0 : 15);
    left -= taken;
  }
  for (let round = 0; round < ROUNDS; round++) {
    assignGroups(symbols, count, tableCount);
    for (let table = 0; table < tableCount; table++) fitLengths(table, alphabet);
  }
}

function assignGroups(symbols: usize, count: i32, tableCount: i32): void {
  memory.fill(FREQUENCIES, 0, 4 * MAX_SYMBOLS * tableCount);
  for (let start = 0, group = 0; start < count; start += GROUP, group++) {
    const first = symbols + 2 * start;
    const end = symbols + 2 * min(start + GROUP, count);
    let costs = i16x8.splat(0);
    for (let at = first; at < end; at += 2) costs = i16x8.add(costs, v128.load((<usize>load<u16>(at)) << 4, LENGTHS));
    v128.store(SCRATCH, costs);
    let best = i32.MAX_VALUE;
    for (let table = 0; table < tableCount; table++) best = min(best, (get<u16>(SCRATCH, table) << 3) | table);
    set<u8>(SELECTORS, group, best & 7);
    const frequencies = FREQUENCIES + 4 * MAX_SYMBOLS * (best & 7);
    for (let at = first; at < end; at += 2) bump(frequencies, load<u16>(at));
  }
}

function fitLengths(table: i32, alphabet: i32): void {
  for (let symbol = 0; symbol < alphabet; symbol++) {
    // Rare symbols come last, so taking them backwards leaves little to sort.
    const backwards = alphabet - 1 - symbol;
    const leaf = (max(frequencyOf(table, backwards), 1) << 9) | (511 - backwards);
    let at = symbol;
    for (; at > 0 && get<i32>(LEAVES, at - 1) > leaf; at--) set<i32>(LEAVES, at, get<i32>(LEAVES, at - 1));
    set<i32>(LEAVES, at, leaf);
  }
  for (let i = 0; i < alphabet; i++) set<i32>(WEIGHTS, i, get<i32>(LEAVES, i) >> 9);
  // Flatter weights make a shallower tree.
  while (buildTree(alphabet) > LONGEST_CODE) {
    for (let i = 0; i < alphabet; i++) set<i32>(WEIGHTS, i, 1 + (get<i32>(WEIGHTS, i) >> 1));
  }
  for (let i = 0; i < alphabet; i++)
    set<u16>(LENGTHS, 8 * (511 - (get<i32>(LEAVES, i) & 511)) + table, get<i32>(PARENTS, i));
}

/** Leaves each node's depth in PARENTS, and returns the greatest. The leaves are sorted, and so are the nodes made. */
function buildTree(leafCount: i32): i32 {
  const root = 2 * leafCount - 2;
  for (let made = leafCount, leaf = 0, node = leafCount; made <= root; made++) {
    let weight = 0;
    for (let i = 0; i < 2; i++) {
      const isLeaf = leaf < leafCount && (node === made || get<i32>(WEIGHTS, leaf) <= get<i32>(WEIGHTS, node));
      const child = isLeaf ? leaf++ : node++;
      weight += get<i32>(WEIGHTS, child);
      set<i32>(PARENTS, child, made);
    }
    set<i32>(WEIGHTS, made, weight);
  }
  set<i32>(PARENTS, root, 0);
  for (let i = root - 1; i >= 0; i--) set<i32>(PARENTS, i, get<i32>(PARENTS, get<i32>(PARENTS, i)) + 1);
  return get<i32>(PARENTS, 0);
}
