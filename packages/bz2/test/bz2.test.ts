import { concatBytes, toBytes, toHex } from "@pike/buffer";
import * as bz2 from "@pike/bz2";
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { failureOf, modes } from "../../../test/support/modes.js";
import { lacksVectors, vectorPath } from "../../../test/support/needs.mjs";
import { chunksOf, expectSame, noise, prose } from "../../buffer/test/node/samples.js";

describe.skipIf(lacksVectors("bzip2"))("the samples of bzip2, lbzip2 and Commons Compress", () => {
  function inChunks(bytes, size) {
    const inflate = new bz2.Inflate();
    return concatBytes([...chunksOf(bytes, size).map((chunk) => inflate.feed(chunk).drain()), inflate.end()]);
  }

  test.each([
    ["async", (bytes) => bz2.decompress(bytes)],
    ["blocking", (bytes) => bz2.decompressSync(bytes)],
    ["on two threads", (bytes) => bz2.decompressSync(bytes, { threads: 2 })],
    ["a byte at a time", (bytes) => inChunks(bytes, 1)],
    ["packed again", (bytes) => bz2.decompressSync(bz2.compressSync(inChunks(bytes, 7)))],
  ])("%s", async (_name, decompress) => {
    const samples = Object.entries(JSON.parse(readFileSync(vectorPath("bzip2", "expected.json"), "utf8")));
    expect(samples.length).toBeGreaterThan(9);
    for (const [name, expected] of samples) {
      const data = await decompress(readFileSync(vectorPath("bzip2", name)));
      expect({ size: data.length, sha256: createHash("sha256").update(data).digest("hex") }, name).toEqual(expected);
    }
  });
});

describe.each(modes)("$name", (mode) => {
  const compress = mode.pick(bz2.compress, bz2.compressSync);
  const decompress = mode.pick(bz2.decompress, bz2.decompressSync);

  test("every level gives the same bytes on any number of threads", async () => {
    const data = prose(450_000);
    for (let level = 1; level <= 9; level++) {
      const packed = await compress(data, { level, threads: 3 });
      expect(packed[3]).toBe(0x30 + level);
      expectSame(packed, bz2.compressSync(data, { level }));
    }
  });

  test("runs may cross the end of a block at any point", async () => {
    for (let length = 99_975; length < 99_990; length++) {
      const data = concatBytes([noise(length), new Uint8Array(300), toBytes("aaaab")]);
      expectSame(await decompress(await compress(data, { level: 1 })), data);
    }
  });

  describe.each([1, 2])("on %i threads", (threads) => {
    test.each(["314159265359", "177245385090"])("the mark %s inside a block misleads nobody", async (mark) => {
      // A block lists the bytes that it uses as rows of 16 bits, so the choice of bytes can spell a mark.
      const bits = BigInt(`0x${mark}`).toString(2).padStart(48, "0");
      const alphabet = [...bits].flatMap((bit, byte) => (bit === "1" ? [byte] : []));
      let last = 0;
      const data = noise(350_000).map((byte) => alphabet[(last += 1 + (byte % 7)) % alphabet.length]);
      const packed = bz2.compressSync(data, { level: 1 });
      expect(BigInt(`0x${toHex(packed.subarray(10, 30))}`).toString(2)).toContain(bits);
      expectSame(await decompress(packed, { threads }), data);
    });

    test("damage has a code and an offset", async () => {
      const first = bz2.compressSync(prose(250_000), { level: 1 });
      const second = bz2.compressSync(prose(250_000));
      for (const [at, value, code, offset] of [
        [10, 0, "BAD_CRC", 10],
        [second.length - 1, 0, "BAD_CRC", second.length - 4],
        [5, 0, "BAD_DATA", 4],
        [14, 0x7f, "BAD_DATA", 14],
        [3, 0x31, "BAD_DATA", 4],
      ]) {
        const error = await failureOf(() => decompress(concatBytes([first, second.with(at, value)]), { threads }));
        expect(error).toMatchObject({ code, offset: first.length + offset });
      }
    });

    test("endless noise after a good start is refused", async () => {
      const bytes = concatBytes([bz2.compressSync(prose(250_000)).subarray(0, 5000), noise(4e6)]);
      expect((await failureOf(() => decompress(bytes, { threads }))).code).toMatch(/^BAD_(DATA|CRC)$/);
    });
  });

  test.each([
    [gzipSync("a"), /this is gzip data/],
    [toBytes("BZh0123"), /magic number is wrong/],
    [toBytes("x"), /magic number is wrong/],
  ])("other data is named: %#", async (bytes, message) => {
    expect(await failureOf(() => decompress(bytes))).toMatchObject({
      code: "BAD_MAGIC",
      offset: 0,
      message: expect.stringMatching(message),
    });
  });
});

test("endOffset says where trailing data starts", () => {
  const packed = bz2.compressSync("a");
  const inflate = new bz2.Inflate({ ignoreTrailingData: true });
  inflate.feed(packed).feed(toBytes("and more")).end();
  expect(inflate.endOffset).toBe(packed.length);
});
