import { Context, huffmanDecode, huffmanEncode } from "@pike/hpack";
import fc from "fast-check";
import { expect, test } from "vitest";

const latin1 = fc.uint8Array({ maxLength: 300, size: "max" }).map((bytes) => String.fromCharCode(...bytes));
const text = fc.oneof(fc.constantFrom("", "a", "b", ":path", "etag", "/"), fc.string({ size: "medium" }), latin1);
const field = fc.tuple(text, text, fc.constantFrom(undefined, "indexed", "not-indexed", "never-indexed"));
const fields = fc.array(field, { maxLength: 40, size: "max" });

test("any text survives the Huffman code", () => {
  fc.assert(fc.property(latin1, (value) => huffmanDecode(huffmanEncode(value)) === value));
});

test("both tables stay in step through any blocks and size changes", () => {
  const sizes = fc.array(fc.oneof(fc.nat(200), fc.nat(20_000)), { maxLength: 3 });
  fc.assert(
    fc.property(fc.array(fc.tuple(sizes, fields)), (steps) => {
      const [encoder, decoder] = [new Context(), new Context()];
      for (const [changes, list] of steps) {
        for (const size of changes) for (const context of [encoder, decoder]) context.setMaxTableSize(size);
        expect(() => encoder.encode([...list.toReversed(), ["{{{{", "{{{{€"]])).toThrow(RangeError);
        const expected = list.map((entry) => entry.slice(0, entry[2] === "never-indexed" ? 3 : 2));
        expect(decoder.decode(encoder.encode(list))).toEqual(expected);
        expect(decoder.tableSize).toBe(encoder.tableSize);
      }
    }),
  );
});
