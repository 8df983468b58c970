/** Bytes that do not compress, the same on every run. */
export function noise(length, seed = 1) {
  const bytes = new Uint8Array(length);
  for (let i = 0; i < length; i++) {
    seed = (Math.imul(seed, 1664525) + 1013904223) | 0;
    bytes[i] = seed >>> 24;
  }
  return bytes;
}

/** Lines of words from a small vocabulary. */
export function prose(length, seed = 1) {
  const words = "the pike waits among reeds, and small fish pass by.\n a stream of packed blocks aaaaa 0000".split(" ");
  const text = Array.from(noise(Math.ceil(length / 2), seed), (byte) => words[byte % words.length]).join(" ");
  return new TextEncoder().encode(text.padEnd(length).slice(0, length));
}

export const chunksOf = (bytes, size) =>
  Array.from({ length: Math.ceil(bytes.length / size) }, (_, i) => bytes.subarray(i * size, (i + 1) * size));

/** `toEqual` takes seconds over megabytes. */
export function expectSame(actual, expected) {
  if (Buffer.compare(actual, expected) !== 0)
    throw new Error(`The bytes differ: got ${actual.length}, expected ${expected.length}`);
}
