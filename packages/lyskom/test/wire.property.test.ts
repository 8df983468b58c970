import { ByteReader, toBytes } from "@pike/buffer";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Decoder, encode } from "../src/wire/codec.js";
import { Framer } from "../src/wire/framer.js";

function frame(text, size = Infinity) {
  const [framer, reader, messages] = [new Framer(1000), new ByteReader(), []];
  for (let at = 0; at < text.length; at += size) {
    reader.push(toBytes(text.slice(at, at + size), "latin1"));
    for (let message; (message = framer.next(reader));) messages.push(message);
  }
  return messages;
}

test("what is encoded is decoded", () => {
  const time = fc.nat(2 ** 32).map((seconds) => new Date(seconds * 1000));
  const value = fc.record({
    names: fc.array(fc.string({ unit: "grapheme", maxLength: 5 }), { maxLength: 4 }),
    time,
    on: fc.boolean(),
  });
  const shape = { names: "string[]", time: "time", on: "bool" };
  fc.assert(
    fc.property(value, (fields) => {
      const [tokens] = frame(`${encode(shape, fields, "utf-8", "value").join(" ")}\n`);
      expect(new Decoder(tokens, "utf-8").read(shape)).toEqual(fields);
    }),
  );
});
