const pool = new Uint16Array(512);
let left = 0;

/** Sixteen bits that nobody can guess (RFC 5452 §9.2). */
export function randomUint16(): number {
  if (left === 0) left = crypto.getRandomValues(pool).length;
  return pool[--left];
}
