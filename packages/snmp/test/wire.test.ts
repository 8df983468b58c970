import { fromHex, toHex } from "@pike/buffer";
import { BerReader, BerWriter } from "@pike/buffer/ber";
import { formatOid, macOf, resolveOid, textOf } from "@pike/snmp";
import { expect, test } from "vitest";
import { IndexCodec } from "../src/wire/table-index.js";
import { UsmUser } from "../src/wire/usm.js";
import { readVarbind } from "../src/wire/varbind.js";

const keysOf = (hash, cipher = "aes128") =>
  new UsmUser({
    name: "u",
    auth: { protocol: hash, password: "maplesyrup" },
    privacy: { protocol: cipher, password: "maplesyrup" },
  }).keysFor(fromHex("000000000000000000000002"));

test("the keys of RFC 3414 A.3, and of the Blumenthal and Reeder drafts", () => {
  const sha1 = "6695febc9288e36282235fc7151f128497b38f3f";
  expect(toHex(keysOf("md5").authKey)).toBe("526f5eed9fcce26f8964c2930787d82b");
  expect(toHex(keysOf("sha1").authKey)).toBe(sha1);
  expect(toHex(keysOf("sha1", "aes256").privacyKey)).toBe(`${sha1}505e07eb9af25568fa1f5dbe`);
  expect(toHex(keysOf("sha1", "aes256-reeder").privacyKey)).toBe(`${sha1}9b8b6d78936ba6e7d19dfd9c`);
});

test.each([
  ["46 09 00 ffffffffffffffff", "Counter64", 18446744073709551615n],
  ["06 06 2b 8fffffff7f", "ObjectIdentifier", "1.3.4294967295"],
  ["02 81 01 19", "Integer", 25],
  ["44 07 9f 78 04 42c80000", "OpaqueFloat", 100],
  ["44 0b 9f 79 08 4059000000000000", "OpaqueDouble", 100],
  ["44 02 0500", "Opaque", Uint8Array.of(5, 0)],
  ["41 04 ffffffff", "Counter32", 4294967295],
  ["06 00", "ObjectIdentifier", "0.0"],
  ["40 00", "OctetString", new Uint8Array()],
])("reads %s", (hex, type, value) => {
  const bytes = new BerWriter().begin().writeOid("1.3").writeElement(fromHex(hex)).end().drain();
  expect(readVarbind(new BerReader(bytes))).toEqual({ oid: "1.3", type, value });
});

test("names", () => {
  const names = { acme: "enterprises.99", heat: "acme.1" };
  expect(resolveOid("heat.0", names)).toBe("1.3.6.1.4.1.99.1.0");
  expect(formatOid(".1.3.6.1.4.1.99.1.0", names)).toBe("heat.0");
  expect(resolveOid("ifHCOutOctets.02")).toBe("1.3.6.1.2.1.31.1.1.1.10.2");
  expect(resolveOid("ifAlias")).toBe("1.3.6.1.2.1.31.1.1.1.18");
  for (const bad of ["", "1", "1..3", "1.3.", "1.40", "3.1", "1.3.4294967296", "1.3.-1", "heat", "constructor"]) {
    expect(() => resolveOid(bad), bad).toThrow(RangeError);
  }
});

test("text and hardware addresses", () => {
  expect(["c3a900", "e9"].map((hex) => textOf(fromHex(hex)))).toEqual(["é", "é"]);
  expect(macOf(fromHex("001b213c9df8"))).toBe("00:1b:21:3c:9d:f8");
  expect(() => textOf({ oid: "1.3", type: "noSuchObject", value: null })).toThrow("noSuchObject at 1.3");
});

test("indexes", () => {
  const codec = new IndexCodec(["integer", "inetAddress", "mac", "oid", { bytes: 1 }, "impliedString"]);
  const values = [4294967295, "10.0.0.1", "00:01:02:03:04:ff", "1.3", Uint8Array.of(9), "ab"];
  const suffix = "4294967295.4.10.0.0.1.0.1.2.3.4.255.2.1.3.9.97.98";
  expect([codec.encode(values), codec.decode(suffix)]).toEqual([suffix, values]);
  expect(() => codec.decode("1.200.1")).toThrow(expect.objectContaining({ code: "BAD_INDEX" }));
  expect(() => codec.encode([-1, ...values.slice(1)])).toThrow(RangeError);
});
