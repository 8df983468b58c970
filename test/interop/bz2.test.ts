import { concatBytes, toBytes } from "@pike/buffer";
import * as bz2 from "@pike/bz2";
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { chunksOf, expectSame, noise, prose } from "../../packages/buffer/test/node/samples.js";
import { modes } from "../support/modes.js";
import { lacks } from "../support/needs.mjs";
import { run } from "../support/process.mjs";

function fibonacci(length) {
  let [shorter, longer] = ["a", "ab"];
  while (longer.length < length) [shorter, longer] = [longer, longer + shorter];
  return toBytes(longer.slice(0, length));
}

const SAMPLES = {
  nothing: new Uint8Array(0),
  "one byte": toBytes("a"),
  text: prose(1_000_000),
  "a binary": readFileSync(process.execPath).subarray(0, 1_000_000),
  noise: noise(950_000),
  "a short period": toBytes("ab".repeat(150_000)),
  "a Fibonacci word": fibonacci(250_000),
  "alternately high and low noise": noise(900_000).map((byte, i) => (i & 1 ? byte | 128 : byte & 127)),
  "runs of every length": concatBytes(Array.from({ length: 1100 }, (_, i) => new Uint8Array(i).fill(i % 3))),
  "runs of four": Uint8Array.from({ length: 200_001 }, (_, i) => (i >> 2) % 251),
  zeros: new Uint8Array(12e6),
};

describe.each(["bzip2", "lbzip2"])("%s", (tool) => {
  describe.skipIf(lacks(tool, tool))("both ways", () => {
    describe.each(modes)("$name", (mode) => {
      const [level, threads] = mode.pick([1, 2], [9, 1]);

      test.each(Object.keys(SAMPLES))("%s", async (name) => {
        const data = SAMPLES[name];
        const ours = await mode.pick(bz2.compress, bz2.compressSync)(data, { level, threads });
        expectSame((await run(tool, ["-dc"], { input: ours })).bytes, data);
        const { bytes: theirs } = await run(tool, [`-c${level}`], { input: data });
        expectSame(await mode.pick(bz2.decompress, bz2.decompressSync)(theirs, { threads }), data);
        if (tool === "bzip2") expect(ours.length).toBeLessThan(1.01 * theirs.length + 16);
      });
    });

    test("reads flushed blocks, with every amount of padding", async () => {
      const [deflate, data] = [new bz2.Deflate(), prose(30_000)];
      const input = concatBytes([...chunksOf(data, 307).map((chunk) => deflate.feed(chunk).flush()), deflate.end()]);
      expectSame((await run(tool, ["-dc"], { input })).bytes, data);
    });
  });
});

describe.skipIf(lacks("bzip2", "bzip2"))("a randomised block", () => {
  test("gives what bzip2 gives, through the whole table", async () => {
    // No program writes these any more, so an ordinary block gets the flag. It has no runs, so its length stays.
    const packed = bz2.compressSync(noise(600_001).map((byte, i) => (byte & 0x0f) | ((i & 1) << 6)));
    packed[14] |= 0x80;
    // bzip2 writes all but the last byte of this before it finds the CRC wrong, and that byte is not flipped.
    const { bytes: start } = await run("bzip2", ["-dc"], { input: packed, check: false });
    const data = concatBytes([start, Uint8Array.of(noise(600_001).at(-1) & 0x0f)]);
    const crc = bz2.compressSync(data).subarray(10, 14);
    packed.set(crc, 10);
    packed.set(crc, packed.length - 4);
    expectSame((await run("bzip2", ["-dc"], { input: packed })).bytes, data);
    expectSame(bz2.decompressSync(packed), data);
  });
});
