export const hasBit = (bitfield: Uint8Array, index: number): boolean =>
  (bitfield[index >>> 3] & (0x80 >> (index & 7))) !== 0;

export function setBit(bitfield: Uint8Array, index: number): void {
  bitfield[index >>> 3] |= 0x80 >> (index & 7);
}

/** Packs flags into bytes, the first in the highest bit, padded with zeros. */
export function bitsToBytes(bits: ArrayLike<boolean | number>): Uint8Array {
  const bitfield = new Uint8Array(Math.ceil(bits.length / 8));
  for (let i = 0; i < bits.length; i++) if (bits[i]) setBit(bitfield, i);
  return bitfield;
}

/** Unpacks a bitfield into eight flags for each byte. */
export function bytesToBits(bitfield: Uint8Array): boolean[] {
  return Array.from({ length: bitfield.length * 8 }, (_, i) => hasBit(bitfield, i));
}

/** The positions of the bits that are set. */
export function bytesToIndices(bitfield: Uint8Array): number[] {
  const indices = [];
  for (let i = 0; i < bitfield.length * 8; i++) if (hasBit(bitfield, i)) indices.push(i);
  return indices;
}
