import * as gz from "@pike/gz";
import fc from "fast-check";
import { expect, test } from "vitest";
import { describeProperties } from "../../buffer/test/node/property-suite.js";

describeProperties(
  gz,
  fc.record(
    {
      format: fc.constantFrom("gzip", "zlib", "raw"),
      level: fc.nat(9),
      strategy: fc.constantFrom("default", "filtered", "huffman-only", "rle", "fixed"),
      windowBits: fc.integer({ min: 8, max: 15 }),
      threads: fc.constantFrom(1, 2),
    },
    { requiredKeys: [] },
  ),
);

test("any header is read as it was written, a byte at a time", () => {
  const text = fc.string({ unit: "grapheme" });
  const mtime = fc.integer({ min: 1, max: 2 ** 32 - 1 }).map((seconds) => new Date(1000 * seconds));
  const fields = {
    name: text,
    comment: text,
    mtime,
    extra: fc.uint8Array(),
    os: fc.nat(255),
    extraFlags: fc.nat(255),
    isText: fc.boolean(),
    hasCrc: fc.boolean(),
  };
  fc.assert(
    fc.property(fc.record(fields, { requiredKeys: [] }), (header) => {
      const inflate = new gz.Inflate();
      for (const byte of gz.compressSync("a", { header })) inflate.feed(Uint8Array.of(byte));
      inflate.end();
      expect(inflate.header).toMatchObject({ ...header, byteLength: gz.makeHeader(header).length });
    }),
  );
});
