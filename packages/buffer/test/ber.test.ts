import { fromHex, toHex } from "@pike/buffer";
import { BerReader, BerWriter, measureElement } from "@pike/buffer/ber";
import { describe, expect, test } from "vitest";
import { lacks } from "../../../test/support/needs.mjs";
import { run } from "../../../test/support/process.mjs";

const reading = (hex, limits) => new BerReader(fromHex(hex), limits);

describe.skipIf(lacks("openssl", "openssl"))("openssl", () => {
  test.each([
    ...[0, 127, 128, -128, -129, 2 ** 31, -(2 ** 31)].map((value) => ["INTEGER", "Integer", value]),
    ["INTEGER", "BigInteger", 2n ** 64n - 1n],
    ["OID", "Oid", "1.3.6.1.4.1.4294967295"],
    ["OID", "Oid", "2.999.3"],
    ["OID", "Oid", "0.0.34359738367.34359738368.10"],
    ["OID", "Oid", `2.47${".127".repeat(200)}`],
    ["OID", "Oid", "2.25.329800735698586629295641978511506172918"],
    ["OCTETSTRING", "Text", "x".repeat(300)],
    ["BOOLEAN", "Boolean", true],
  ])("encodes %s %# alike", async (type, method, value) => {
    const args = ["asn1parse", "-genstr", `${type}:${value}`, "-noout", "-out", "-"];
    const { bytes } = await run("openssl", args);
    expect(new BerReader(bytes)[`read${method}`]()).toBe(value);
    expect(new BerWriter()[`write${method.replace("Big", "")}`](value).drain()).toEqual(bytes);
  });
});

test("nested elements get their lengths, and leave passes over what was not read", () => {
  const bytes = new BerWriter().begin().begin(0x60).writeBytes(new Uint8Array(200)).end().writeNull().end().drain();
  expect(toHex(bytes.subarray(0, 9))).toBe("3081d06081cb0481c8");
  const reader = new BerReader(bytes).enter().enter(0x60).leave();
  expect([reader.readNull(), reader.hasMore]).toEqual([null, false]);
});

test("long-form lengths need not be the shortest", () => {
  expect([reading("02 81 01 19").readInteger(), reading("02 84 00000001 19").readInteger()]).toEqual([25, 25]);
});

test("a message's size is known once its header has arrived", () => {
  expect(["30", "30 82 01", "30 82 01 00"].map((hex) => measureElement(fromHex(hex)))).toEqual([
    undefined,
    undefined,
    260,
  ]);
  expect(() => measureElement(fromHex("30 84 7fffffff"))).toThrow(/maxElementBytes/);
});

test.each([
  ["30 80 00 00", (r) => r.enter(), "BAD_LENGTH"],
  ["30 03 04 05 61 62 63 64 65", (r) => r.enter().readBytes(), "TRUNCATED"],
  ["04 00", (r) => r.readInteger(), "BAD_TAG"],
  ["02 00", (r) => r.readInteger(), "BAD_LENGTH"],
  ["02 08 7fffffffffffffff", (r) => r.readInteger(), "BAD_INTEGER"],
  ["06 02 2b 86", (r) => r.readOid(), "BAD_OID"],
  ["30 04 30 02 30 00", (r) => r.enter().enter().enter(), "LIMIT_EXCEEDED"],
])("%s is refused", (hex, read, code) => {
  expect(() => read(reading(hex, { maxDepth: 2 }))).toThrow(expect.objectContaining({ code }));
});

test.each(["1", "1.40", "3.1", "1.3.", "1.3.x"])("%j is no OID", (oid) => {
  expect(() => new BerWriter().writeOid(oid)).toThrow(RangeError);
});
