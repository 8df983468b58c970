import { fromHex, sprintf, sprintfBytes, sscanf, toBytes, toHex } from "@pike/buffer";
import { describe, expect, test } from "vitest";
import { lacks } from "../../../test/support/needs.mjs";
import { run } from "../../../test/support/process.mjs";

const SCANS = [
  ["GET /a HTTP/1.1", "%s %s HTTP/%d.%d", ["GET", "/a", 1, 1]],
  ["abc123def", "%s%d%s", ["abc", 123, "def"]],
  ["20261220", "%4d%2d%2d", [2026, 12, 20]],
  ["ff 17 101 -2.5", "%x %o %b %f", [255, 15, 5, -2.5]],
  ["key = value", "%[a-z]%*[ =]%[^\n]", ["key", "value"]],
  ["50% off", "%d%% %2s", [50, "of"]],
  ["\x01\x02\x01\x02\xff\xfe", "%2c%-2c%+2c", [258, 513, -2]],
  ["\x00\x02hirest", "%2H%s", ["hi", "rest"]],
  ["ab]c", "%[^]]]%n%c", ["ab", 3, 99]],
];
const PRINTS = [
  ["%5d|%-5d|%05d|%+d", [42, 42, -42, 42], "   42|42   |-0042|+42"],
  ["%x %X %o %08b", [255, 255, 8, 5], "ff FF 10 00000101"],
  ["%.2f %6s|%-3s|%%", [3.14159, "ab", "c"], "3.14     ab|c  |%"],
  ["%c%2c%-2c%1H", [65, 0x4243, 0x4445, "xyz"], "ABCED\x03xyz"],
];

test.each(SCANS)("sscanf(%j, %j)", (input, format, fields) => expect(sscanf(input, format)).toEqual(fields));

test.each(PRINTS)("sprintf(%j)", (format, values, text) => expect(sprintf(format, ...values)).toBe(text));

describe.skipIf(lacks("pike", "pike8.0-core"))("Pike", () => {
  const literal = (value) =>
    JSON.stringify(value).replace(/[\x80-\xff]/g, (c) => `\\u00${c.charCodeAt(0).toString(16)}`);
  const evaluate = async (calls) => {
    const program = `write(string_to_utf8(Standards.JSON.encode(({${calls.join(",")}})))); return 0;`;
    return JSON.parse((await run("pike", ["-e", program])).stdout);
  };

  test("gives the same answers", async () => {
    const scans = SCANS.map(([input, format]) => `array_sscanf(${literal(input)}, ${literal(format)})`);
    expect(await evaluate(scans)).toEqual(SCANS.map((row) => row[2]));
    const prints = PRINTS.map(([format, values]) => `sprintf(${[format, ...values].map(literal)})`);
    expect(await evaluate(prints)).toEqual(PRINTS.map((row) => row[2]));
  });
});

test.each([
  ["a", "%d"],
  ["1,", "%d,%d"],
  ["a b", "%s:%s"],
  ["\x05ab", "%H"],
  ["9007199254740993", "%d"],
])("%j does not match %j", (input, format) => expect(sscanf(input, format)).toBeNull());

test("bytes give views, bigints and floats", () => {
  const bytes = sprintfBytes("P%8c%-2H%4F", 2n ** 64n - 1n, "é", 100);
  expect(toHex(bytes)).toBe("50ffffffffffffffff0200c3a942c80000");
  expect(sscanf(bytes, "P%8c%-2H%4F")).toEqual([2n ** 64n - 1n, toBytes("é"), 100]);
  expect(sscanf(fromHex("ff"), "%+c")).toEqual([-1]);
});

test("a bad format or value is the caller's mistake", () => {
  expect(() => sscanf("", "%q")).toThrow(TypeError);
  expect(() => sscanf("ab", "%s%s")).toThrow(TypeError);
  expect(() => sprintf("%d %d", 1)).toThrow(/too few/);
  expect(() => sprintf("%1c", 256)).toThrow(RangeError);
  expect(() => sprintf("%d", 1.5)).toThrow(RangeError);
});
