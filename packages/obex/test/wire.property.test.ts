import { concatBytes, fromHex } from "@pike/buffer";
import { decodeHeaders, encodeHeaders, splitHeaders } from "@pike/obex";
import fc from "fast-check";
import { expect, test } from "vitest";

test("headers survive coding and splitting", () => {
  const headers = fc.record(
    {
      name: fc.string({ unit: "grapheme", maxLength: 5 }).filter((name) => !name.includes("\0") && name.length < 29),
      type: fc.string({ maxLength: 20 }),
      length: fc.oneof(fc.nat(), fc.constant(0xffffffff)),
      other: fc.array(fc.tuple(fc.constant(0x97), fc.nat(255)), { minLength: 1 }),
      body: fc.uint8Array({ maxLength: 60 }),
    },
    { requiredKeys: [] },
  );
  fc.assert(
    fc.property(headers, (value) => {
      const bytes = encodeHeaders(value);
      expect(decodeHeaders(bytes)).toEqual(value);
      const pieces = splitHeaders(bytes, 64);
      expect(concatBytes(pieces)).toEqual(bytes);
      for (const piece of pieces) expect(encodeHeaders(decodeHeaders(piece)).length).toBeLessThanOrEqual(64);
    }),
  );
});

test("keeps repeats, and refuses what it cannot code", () => {
  expect(decodeHeaders(fromHex("c000000001 c000000002"))).toEqual({ count: 1, other: [[0xc0, 2]] });
  for (const hex of ["01", "010002", "01000400", "c30000", "48000500"]) {
    expect(() => decodeHeaders(fromHex(hex))).toThrow(expect.objectContaining({ code: "BAD_HEADER", offset: 0 }));
  }
  for (const bad of [{ nmae: "a" }, { name: 1 }, { type: "é" }, { who: "a" }]) {
    expect(() => encodeHeaders(bad)).toThrow(TypeError);
  }
  for (const bad of [{ length: 2 ** 32 }, { body: new Uint8Array(65_533) }]) {
    expect(() => encodeHeaders(bad)).toThrow(RangeError);
  }
});
