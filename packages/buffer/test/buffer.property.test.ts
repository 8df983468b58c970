import { ByteReader, ByteWriter, concatBytes, sscanf } from "@pike/buffer";
import { BerReader } from "@pike/buffer/ber";
import { PikeError } from "@pike/core";
import fc from "fast-check";
import { expect, test } from "vitest";

test("integers are written and read as Node's Buffer does", () => {
  const order = fc.constantFrom("big", "little");
  fc.assert(
    fc.property(fc.uint8Array({ minLength: 1, maxLength: 6 }), order, (bytes, order) => {
      const [suffix, width] = [order === "big" ? "BE" : "LE", bytes.length];
      for (const [ours, theirs] of [
        ["Uint", "UInt"],
        ["Int", "Int"],
      ]) {
        const value = Buffer.from(bytes)[`read${theirs}${suffix}`](0, width);
        expect(new ByteReader(bytes)[`read${ours}`](width, order)).toBe(value);
        expect(new ByteReader(bytes)[`readBig${ours}`](width, order)).toBe(BigInt(value));
        expect(new ByteWriter()[`write${ours}`](value, width, order).drain()).toEqual(bytes);
      }
    }),
  );
});

test("views stay valid however pushes and reads interleave", () => {
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.uint8Array({ maxLength: 200, size: "max" }), fc.nat(200))), (steps) => {
      const [reader, expected] = [new ByteReader(), concatBytes(steps.map(([chunk]) => chunk))];
      const views = steps.map(([chunk, length]) => reader.push(chunk).readBytes(Math.min(length, reader.remaining)));
      expect(concatBytes([...views, reader.readBytes()])).toEqual(expected);
      expect(concatBytes(steps.map(([chunk]) => chunk))).toEqual(expected);
    }),
  );
});

test("any bytes give BER values or a PikeError", () => {
  const READS = {
    1: "readBoolean",
    2: "readBigInteger",
    4: "readText",
    5: "readNull",
    6: "readOid",
    10: "readInteger",
  };
  const walk = (reader) => {
    for (let tag; (tag = reader.peekTag()) !== undefined;) {
      if (tag & 0x20) walk(reader.enter(tag)).leave();
      else reader[READS[tag] ?? "readElement"](tag);
    }
    return reader;
  };
  const byte = fc.oneof(fc.nat(10), fc.constantFrom(0x30, 0x81, 0x82), fc.nat(255));
  fc.assert(
    fc.property(fc.array(byte, { maxLength: 60, size: "max" }), (bytes) => {
      let end;
      try {
        end = walk(new BerReader(Uint8Array.from(bytes))).offset;
      } catch (error) {
        return error instanceof PikeError;
      }
      return end === bytes.length;
    }),
  );
});

test("sscanf gives every field or null for any input", () => {
  const format = fc.constantFrom("%s:%d", "%2c%H", "%s%x", "%[a-z]%f", "%8H%4F", "%s%[0-9]");
  fc.assert(
    fc.property(fc.oneof(fc.string({ unit: "binary" }), fc.string(), fc.uint8Array()), format, (input, format) => {
      expect([undefined, 2]).toContain(sscanf(input, format)?.length);
    }),
  );
});
