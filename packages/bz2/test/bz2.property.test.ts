import * as bz2 from "@pike/bz2";
import fc from "fast-check";
import { test } from "vitest";
import { describeProperties } from "../../buffer/test/node/property-suite.js";
import { expectSame } from "../../buffer/test/node/samples.js";

describeProperties(bz2, fc.record({ level: fc.integer({ min: 1, max: 9 }) }));

test("the sort copes with words that repeat at every scale", () => {
  const word = fc.string({ unit: fc.constantFrom("a", "b", "c"), minLength: 1, maxLength: 4 });
  fc.assert(
    fc.property(fc.record({ a: word, b: word, c: word }), fc.nat(12), fc.nat(20_000), (rules, depth, length) => {
      let text = "a";
      for (let i = 0; i < depth; i++) text = text.replace(/./g, (letter) => rules[letter]).slice(0, length);
      expectSame(bz2.decompressSync(bz2.compressSync(text)), Buffer.from(text));
    }),
  );
});
