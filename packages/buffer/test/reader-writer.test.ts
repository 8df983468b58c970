import { ByteReader, ByteWriter, fromHex, toBytes, toHex, toText } from "@pike/buffer";
import { expect, test } from "vitest";

test("a TLS-style record, written and read", () => {
  const bytes = new ByteWriter(1)
    .writeUint8(22)
    .writePrefixed(3, (inner) => inner.writeArray(2, [0x1301, 0x1302], (w, suite) => w.writeUint16(suite)))
    .writePrefixed(1, "é")
    .writeLine("ok")
    .drain();
  expect(toHex(bytes)).toBe("16" + "000006" + "000413011302" + "02c3a9" + "6f6b0d0a");
  const reader = new ByteReader(bytes).skip(4);
  expect(reader.readArray(2, (inner) => inner.readUint16())).toEqual([0x1301, 0x1302]);
  expect([toText(reader.readPrefixed(1)), reader.readLine(), reader.readLine()]).toEqual(["é", "ok", null]);
});

test("reading past the end says where, and consumes nothing", () => {
  const reader = new ByteReader(fromHex("00 05 61")).skip(1);
  expect(() => reader.readPrefixed(1)).toThrow(expect.objectContaining({ code: "TRUNCATED", offset: 1 }));
  expect(reader.remaining).toBe(2);
});

test("attempt rewinds until the input is whole, but not for a fault inside a whole vector", () => {
  const reader = new ByteReader();
  const parse = (r) => [r.readUint8(), r.readUntil(toBytes("--"))];
  expect(reader.push(toBytes("\x01a-")).attempt(parse)).toBeUndefined();
  expect(reader.push(toBytes("-")).attempt(parse)).toEqual([1, toBytes("a")]);
  reader.push(fromHex("01 ff"));
  expect(() => reader.attempt((r) => r.readArray(1, (inner) => inner.readUint16()))).toThrow(/at byte 5/);
});

test("views share the input's memory", () => {
  const input = Uint8Array.of(0, 1, 2, 3).subarray(1);
  const view = new ByteReader(input).skip(1).readBytes(2);
  input[1] = 9;
  expect(view).toEqual(Uint8Array.of(9, 3));
});

test.each([
  (w) => w.writeUint8(256),
  (w) => w.writeUint16(-1),
  (w) => w.writeUint32(1.5),
  (w) => w.writeUint(2 ** 53, 8),
  (w) => w.writeUint(1n << 64n, 8),
  (w) => w.writeInt(128, 1),
  (w) => w.writePrefixed(1, new Uint8Array(256)),
  (w) => w.writeText("aΩ", "latin1"),
  (w) => w.writeLine("a\nb"),
])("%s is refused, and writes nothing", (write) => {
  const writer = new ByteWriter();
  expect(() => write(writer)).toThrow(RangeError);
  expect(writer.length).toBe(0);
});
