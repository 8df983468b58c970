import { ByteReader, ByteWriter, concatBytes } from "@pike/buffer";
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
