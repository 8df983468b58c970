// bzip2's first stage: four equal bytes are followed by a count of how many more there are.
import { differences } from "./memory";

const LONGEST_RUN: usize = 255;

/** How much input the last call took. */
export let consumed: i32 = 0;

/** A bit for each of the 16 places from `at` where four equal bytes start. */
function runStarts(at: usize): i32 {
  const first = v128.load(at);
  const pairs = v128.and(i8x16.eq(first, v128.load(at, 1)), i8x16.eq(first, v128.load(at, 2)));
  return i8x16.bitmask(v128.and(pairs, i8x16.eq(first, v128.load(at, 3))));
}

export function collapseRuns(source: usize, length: i32, target: usize, room: i32, isLast: bool): i32 {
  const end = source + length;
  const limit = target + room;
  // Until the input is over, a run that may go on is left for the next call.
  const stop = isLast ? end : end - LONGEST_RUN;
  let at = source;
  let out = target;
  while (at < stop && out + 5 <= limit) {
    const starts = runStarts(at);
    v128.store(out, v128.load(at));
    if (starts === 0 && at + 16 <= stop && out + 21 <= limit) {
      at += 16;
      out += 16;
    } else if ((starts & 1) === 0 || at + 4 > end) {
      const plain = min(<usize>ctz((starts & ~1) | 0x10000), min(stop - at, limit - out - 4));
      at += plain;
      out += plain;
    } else {
      let run: usize = 1;
      let changes = 0;
      for (; run < LONGEST_RUN && (changes = differences(at + run - 1, at + run)) === 0;) run += 16;
      run = min(run + <usize>ctz(changes), min(LONGEST_RUN, end - at));
      store<u8>(out, <u8>(run - 4), 4);
      at += run;
      out += 5;
    }
  }
  consumed = <i32>(at - source);
  return <i32>(out - target);
}

export function expandRuns(source: usize, length: i32, target: usize, room: i32): i32 {
  const end = source + length;
  const limit = target + room - 4 - LONGEST_RUN - 16;
  let at = source;
  let out = target;
  while (at < end && out < limit) {
    const starts = runStarts(at);
    v128.store(out, v128.load(at));
    if (starts === 0 && at + 16 <= end) {
      at += 16;
      out += 16;
      continue;
    }
    const plain = min(<usize>ctz(starts), end - at);
    at += plain;
    out += plain;
    if (at + 4 === end) return -1;
    // What looks like a run at the very end is a shorter one, with stale bytes after it.
    const isCut = at + 4 > end;
    const bytes = v128.load8_splat(at);
    const runEnd = out + (isCut ? end - at : 4 + <usize>load<u8>(at, 4));
    for (; out < runEnd; out += 16) v128.store(out, bytes);
    out = runEnd;
    at = min(at + 5, end);
  }
  consumed = <i32>(at - source);
  return <i32>(out - target);
}
