import { toBytes } from "@pike/buffer";
import fc from "fast-check";
import { expect, test } from "vitest";
import { instanceName, instanceOf, nextName } from "../src/wire/names.js";
import { decodeTxt, encodeTxt } from "../src/wire/txt.js";
import { TYPE } from "./network.js";

test("attributes survive the trip, and any strings can be read", () => {
  const key = fc.oneof(fc.stringMatching(/^[a-z ]{1,9}$/), fc.constant("__proto__"));
  const attributes = fc
    .array(fc.tuple(key, fc.oneof(fc.string({ unit: "binary", maxLength: 20 }), fc.constant(true))))
    .map(Object.fromEntries);
  fc.assert(
    fc.property(
      attributes,
      (txt) => void expect(Object.entries(decodeTxt(encodeTxt(txt)))).toEqual(Object.entries(txt)),
    ),
  );
  fc.assert(
    fc.property(
      fc.array(fc.uint8Array()),
      (strings) => void expect(decodeTxt([...strings, ...strings])).toEqual(decodeTxt(strings)),
    ),
  );
});

test("any name, and the next after it, is one label", () => {
  const names = fc
    .string({ unit: fc.constantFrom(..."a.\\ (1)é😀"), minLength: 1, maxLength: 63, size: "max" })
    .filter((name) => toBytes(name).length < 64);
  fc.assert(
    fc.property(names, (name) => {
      expect(nextName(name)).not.toBe(name);
      for (const each of [name, nextName(name)]) expect(instanceOf(instanceName(each, TYPE), TYPE)).toBe(each);
    }),
  );
});
