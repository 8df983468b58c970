import { ByteReader, concatBytes, fromHex, toBytes, toText } from "@pike/buffer";
import { decodeHeaders, encodeHeaders, splitHeaders } from "@pike/obex";
import fc from "fast-check";
import { expect, test } from "vitest";
import { damaged, valueOrRefusal } from "../../../test/support/fuzz.js";
import { decodeConnectFields, takeResponse } from "../src/wire/packet.js";
import { decodeSession } from "../src/wire/session.js";

const like = (hex) => damaged(toText(fromHex(hex), "latin1")).map((text) => toBytes(text, "latin1"));
const SAMPLE = "cb00000001 01000900e9d83d0000 4200056100 9701 4900046a";

test("any bytes give a value or a PikeError", () => {
  fc.assert(
    fc.property(fc.oneof(like(SAMPLE), like("050100 0201aa 030102 040400000009")), (bytes) => {
      const parsers = [decodeHeaders, decodeSession, decodeConnectFields, (all) => splitHeaders(all, 65_535)];
      for (const parse of parsers) valueOrRefusal(() => parse(bytes));
    }),
  );
});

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

test("any chunking gives the same responses", () => {
  const read = (bytes, size) =>
    valueOrRefusal(() => {
      const [input, packets] = [new ByteReader(), []];
      for (let at = 0; at < bytes.length; at += size) {
        input.push(bytes.slice(at, at + size));
        for (let packet; (packet = takeResponse(input));) packets.push([packet.status, ...packet.data]);
      }
      return packets;
    });
  fc.assert(
    fc.property(like("90000748000461 a00003 c40003"), fc.integer({ min: 1, max: 9 }), (bytes, size) => {
      expect(read(bytes, size)).toEqual(read(bytes, Infinity));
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
