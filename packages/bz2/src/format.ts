/** "BZh". The level follows, as a digit. */
export const MAGIC = [0x42, 0x5a, 0x68];
export const DIGIT_ZERO = 0x30;

/** The 48 bits that start a block, and those that end a stream. Neither need lie on a byte boundary. */
export const BLOCK_MARK = 0x314159265359;
export const END_MARK = 0x177245385090;
export const MARK_BITS = 48;

/** What a block may hold for each level, once its runs are collapsed. */
export const LEVEL_BYTES = 100_000;

/** Adds a block's CRC to its stream's. */
export const combineCrc = (stream: number, block: number): number => (((stream << 1) | (stream >>> 31)) ^ block) >>> 0;

/** The byte that holds a bit. A shift would overflow after 256 MB. */
export const byteOf = (bit: number): number => Math.floor(bit / 8);
