// The list's first 16 bytes, where nearly all moves happen, stay in a register: the `front` of these functions.
import { RECENT, set, SHUFFLES } from "./memory";

for (let place = 0; place < 16; place++) {
  for (let i = 0; i < 16; i++) set<u8>(SHUFFLES, 16 * place + i, i === 0 ? place : i <= place ? i - 1 : i);
}

export function moveNear(front: v128, place: i32): v128 {
  return i8x16.swizzle(front, v128.load((<usize>place) << 4, SHUFFLES));
}

/** `bytes` moved up by one, with the last of `before` in front. */
function shiftIn(before: v128, bytes: v128): v128 {
  return i8x16.shuffle(before, bytes, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30);
}

export function moveFar(front: v128, place: i32): v128 {
  const moved = v128.load8_splat(<usize>place, RECENT);
  const last = <usize>(place & ~15);
  let before = front;
  for (let at: usize = 16; at < last; at += 16) {
    const bytes = v128.load(at, RECENT);
    v128.store(at, shiftIn(before, bytes), RECENT);
    before = bytes;
  }
  const bytes = v128.load(last, RECENT);
  const stays = i8x16.gt_s(v128.load(0, SHUFFLES), i8x16.splat(<i8>(place & 15)));
  v128.store(last, v128.bitselect(bytes, shiftIn(before, bytes), stays), RECENT);
  return shiftIn(moved, front);
}
