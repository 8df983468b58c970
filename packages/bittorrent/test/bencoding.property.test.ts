import { PikeError } from "@pike/core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { valueOrRefusal } from "../../../test/support/fuzz/index.js";
import { decode } from "../src/wire/decode.js";
import { Decoder } from "../src/wire/decoder.js";
import { encode } from "../src/wire/encode.js";
import { bytesOf } from "./support.js";

const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.uint8Array(),
    fc.maxSafeInteger(),
    fc.bigInt(),
    fc.string({ unit: "grapheme" }),
    fc.array(tie("value"), { maxLength: 4 }),
    fc.dictionary(fc.string({ unit: "grapheme", maxLength: 3 }), tie("value"), { maxKeys: 4 }),
    fc
      .uniqueArray(fc.tuple(fc.uint8Array({ maxLength: 3 }), tie("value")), {
        selector: ([key]) => key.join(),
        maxLength: 4,
      })
      .map((entries) => new Map(entries)),
  ),
}));

const mutated = (bytes) =>
  fc
    .tuple(
      fc.array(fc.tuple(fc.nat(), fc.oneof(fc.nat(255), fc.constantFrom(...bytesOf("0123456789deil:-")))), {
        maxLength: 3,
      }),
      fc.option(fc.nat(), { freq: 2 }),
    )
    .map(([edits, cut]) => {
      const copy = Uint8Array.from(bytes);
      for (const [position, byte] of edits) copy[position % copy.length] = byte;
      return copy.subarray(0, cut === null ? undefined : cut % copy.length);
    });

function outcome(call) {
  const result = valueOrRefusal(call);
  return result instanceof PikeError ? undefined : result;
}

function* chunks(bytes, size) {
  for (let start = 0; start < bytes.length; start += size) yield bytes.subarray(start, start + size);
}

test("whatever decodes, encodes to the same bytes, and decodes alike in any chunking", () => {
  fc.assert(
    fc.property(
      value.chain((item) => mutated(encode(item))),
      fc.integer({ min: 1, max: 9 }),
      (bytes, size) => {
        const whole = outcome(() => decode(bytes));
        const decoder = new Decoder();
        const values = outcome(() =>
          [...chunks(bytes, size)].reduce((state, chunk) => state.feed(chunk), decoder).end(),
        );
        expect(values?.length === 1 ? values[0] : undefined).toEqual(whole);
        if (whole !== undefined) expect(encode(whole)).toEqual(bytes);
      },
    ),
  );
});

test("whatever encodes, decodes", () => {
  fc.assert(fc.property(value, (item) => void expect(encode(decode(encode(item)))).toEqual(encode(item))));
});
