// The Burrows-Wheeler transform. It sorts rotations, not suffixes, but for a text that starts at its own least
// rotation the two orders agree.
import { COLUMN, differences, get, ORDER, PACKED, set, WORK } from "./memory";
import { sortSuffixes } from "./suffix-sort";

/** The first place from `start`, below `length`, whose byte is at most `byte`; or `length`. */
function skipAbove(start: i32, length: i32, byte: i32): i32 {
  const bytes = i8x16.splat(<i8>byte);
  for (; start < length; start += 16) {
    const found = i8x16.bitmask(i8x16.le_u(v128.load(PACKED + start), bytes));
    if (found !== 0) return min(start + ctz(found), length);
  }
  return length;
}

/** When two rotations first differ after k bytes, none of the k + 1 that start in the larger one can be the least. */
function leastRotation(length: i32): i32 {
  let best = 0;
  let rival = 1;
  while ((rival = skipAbove(rival, length, get<u8>(PACKED, best))) < length) {
    let same = 0;
    let changes = 0;
    for (; same < length && (changes = differences(PACKED + best + same, PACKED + rival + same)) === 0;) same += 16;
    same += ctz(changes);
    if (same >= length) break;
    if (get<u8>(PACKED, best + same) < get<u8>(PACKED, rival + same)) {
      rival += same + 1;
    } else {
      best = max(best + same + 1, rival);
      rival = best + 1;
    }
  }
  return best;
}

/** Fills COLUMN, and returns the row of the block itself. */
export function sortBlock(length: i32): i32 {
  memory.copy(PACKED + length, PACKED, length);
  const start = leastRotation(length);
  // In the second copy, the byte before each rotation is simply the byte before it in memory.
  const text = PACKED + (start === 0 ? length : start);
  sortSuffixes<u8>(text, length, 256, WORK);
  const whole = (length - start) % length;
  let origin = 0;
  for (let row = 0; row < length; row++) {
    const suffix = get<i32>(ORDER, row) & i32.MAX_VALUE;
    set<u8>(COLUMN, row, get<u8>(text - 1, suffix));
    if (suffix === whole) origin = row;
  }
  return origin;
}
