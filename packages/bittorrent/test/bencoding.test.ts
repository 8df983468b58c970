import {
  bitsToBytes,
  bytesToBits,
  bytesToIndices,
  decode,
  decodePrefix,
  Decoder,
  decodeWithSpans,
  encode,
  keyToBytes,
} from "@pike/bittorrent/bencoding";
import { identifyPeer } from "@pike/bittorrent";
import { expect, test } from "vitest";
import { failureOf } from "../../../test/support/modes.js";
import { bytesOf, textOf } from "./support.js";

test.each([
  ["i9007199254740993e", 9007199254740993n],
  ["i-9007199254740993e", -9007199254740993n],
  ["i9007199254740991e", 9007199254740991],
  ["i-3e", -3],
  ["0:", bytesOf("")],
  ["l4:spami0ee", [bytesOf("spam"), 0]],
  ["d1:\xffi1ee", { "\udcff": 1 }],
  ["d2:\xc3\xa4i1ee", { ä: 1 }],
  ["d4:\xef\xbb\xbfai1ee", { "\ufeffa": 1 }],
  ["d1:bi1e1:ai2ee", { a: 2, b: 1 }],
  ["d2:10i1e1:9i2ee", { 9: 2, 10: 1 }],
  ["ld1:xi1e1:2i1e1:1i2eee", [{ x: 1, 2: 1, 1: 2 }]],
])("%j decodes, and encodes to the same bytes", (text, value) => {
  expect(decode(bytesOf(text))).toEqual(value);
  expect(textOf(encode(decode(bytesOf(text))))).toBe(text);
});

test.each([
  ["10:abc", "TRUNCATED", 6],
  ["", "TRUNCATED", 0],
  ["li1e", "TRUNCATED", 4],
  ["i03e", "BAD_BENCODING", 1],
  ["i-0e", "BAD_BENCODING", 2],
  ["ie", "BAD_BENCODING", 1],
  ["i1.5e", "BAD_BENCODING", 2],
  ["di1ei2ee", "BAD_BENCODING", 1],
  ["d1:ae", "BAD_BENCODING", 4],
  ["d1:ai1e1:ai2ee", "BAD_BENCODING", 9],
  ["i1ei2e", "TRAILING_DATA", 3],
])("%j is %s", async (text, code, offset) => {
  expect(await failureOf(() => decode(bytesOf(text)))).toMatchObject({ name: "FormatError", code, offset });
});

test("__proto__ is an ordinary key", () => {
  const text = "d9:__proto__d1:xi1eee";
  const value = decode(bytesOf(text));
  expect(Object.getPrototypeOf(value)).toBe(Object.prototype);
  expect(textOf(encode(value))).toBe(text);
});

test("keys are sorted by their bytes, not by UTF-16", () => {
  expect(Buffer.from(encode({ "😀": 1, "\uff5e": 2, skipped: undefined })).toString()).toBe("d3:～i2e4:😀i1ee");
  expect(
    textOf(
      encode(
        new Map([
          [Uint8Array.of(200), 1n],
          ["a", "é"],
        ]),
      ),
    ),
  ).toBe("d1:a2:\xc3\xa91:\xc8i1ee");
  expect(keyToBytes("a\udcff")).toEqual(Uint8Array.of(97, 255));
});

test("what has no encoding is refused", () => {
  const loop = [];
  loop.push(loop);
  for (const value of [1.5, NaN, 2 ** 53, loop]) expect(() => encode(value)).toThrow(RangeError);
  const twice = new Map([
    ["a", 1],
    [bytesOf("a"), 2],
  ]);
  for (const value of [null, [undefined], true, new Date(), "\ud800", twice])
    expect(() => encode(value)).toThrow(TypeError);
});

test("depth and size are bounded", () => {
  const deep = bytesOf("l".repeat(100_000));
  for (const call of [() => decode(deep), () => decode(deep, { maxDepth: Infinity }), () => new Decoder().feed(deep)])
    expect(call).toThrow(/maxDepth/);
  expect(() => new Decoder({ maxValueBytes: 10 }).feed(bytesOf("99"))).toThrow(/maxValueBytes/);
});

test("spans, prefixes and chunks", () => {
  const [value, spans] = decodeWithSpans(bytesOf("xxd4:infod1:ai1eee").subarray(2));
  expect(spans.get(value.info)).toEqual({ start: 7, end: 15 });
  expect(decodePrefix(bytesOf("i1erest"))).toEqual([1, 3]);
  expect(decodePrefix(bytesOf("l4:sp"))).toBeUndefined();
  const decoder = new Decoder().feed(bytesOf("i1e4:sp"));
  expect(decoder.drain()).toEqual([1]);
  expect(() => decoder.end()).toThrow(/ends early at byte 7/);
  expect(decoder.feed(bytesOf("am")).end()).toEqual([bytesOf("spam")]);
});

test("bitfields", () => {
  expect(bitsToBytes([1, 0, 0, 0, 0, 0, 0, 1, 1])).toEqual(Uint8Array.of(0x81, 0x80));
  expect(bytesToIndices(Uint8Array.of(0x81, 0x80))).toEqual([0, 7, 8]);
  expect(bytesToBits(Uint8Array.of(0x40))).toEqual([false, true, false, false, false, false, false, false]);
});

test.each([
  ["-AZ2060-", "Azureus 2.0.6"],
  ["-TR2940-", "Transmission 2.94"],
  ["-qB4620-", "qBittorrent 4.6.2"],
  ["M4-20-8-", "Mainline 4.20.8"],
  ["S58B-----", "Shadow 5.8.11"],
  ["A2-1-36-0-", "aria2 1.36.0"],
  ["????", undefined],
])("identifyPeer(%j)", (prefix, name) => {
  expect(identifyPeer(bytesOf(prefix.padEnd(20, "x")))).toBe(name);
});
