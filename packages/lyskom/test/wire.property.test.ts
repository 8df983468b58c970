import { ByteReader, toBytes } from "@pike/buffer";
import fc from "fast-check";
import { expect, test } from "vitest";
import { damaged, valueOrRefusal } from "../../../test/support/fuzz.js";
import { Decoder, encode } from "../src/wire/codec.js";
import { Framer } from "../src/wire/framer.js";
import { decodeMessage, decodeResult } from "../src/wire/messages.js";
import { decodeText } from "../src/wire/text.js";

const TIME = "1 2 3 4 5 99 5 154 0";
const STAT = `${TIME} 6 1 9 0 3 { 0 7 6 1 9 ${TIME} } 1 { 1 1 6 ${TIME} 00000000 0 24Htext/plain;charset=utf-8 }`;
const input = damaged(
  `=1 ${STAT}\n`,
  `:18 15 4 ${STAT}\n:3 12 0 6 3Ha\nb\n`,
  "=2 1 7 1 1 1 2 { 1003 0 }\n%3 14 9\n",
  "%% No connections left.\n",
);

function frame(text, size = Infinity) {
  const [framer, reader, messages] = [new Framer(1000), new ByteReader(), []];
  for (let at = 0; at < text.length; at += size) {
    reader.push(toBytes(text.slice(at, at + size), "latin1"));
    for (let message; (message = framer.next(reader));) messages.push(message);
  }
  return messages;
}

test("any chunking gives the same messages", () => {
  fc.assert(
    fc.property(input, fc.integer({ min: 1, max: 9 }), (text, size) => {
      expect(valueOrRefusal(() => frame(text, size))).toEqual(valueOrRefusal(() => frame(text)));
    }),
  );
});

test("any message gives a value or a PikeError", () => {
  fc.assert(
    fc.property(input, (text) => {
      for (const tokens of valueOrRefusal(() => frame(text)) ?? []) {
        const reply = valueOrRefusal(() => decodeMessage(tokens, "latin1"));
        if (!reply?.data) continue;
        valueOrRefusal(() => decodeResult("localToGlobal", reply, "latin1"));
        const stat = valueOrRefusal(() => decodeResult("getTextStat", reply, "latin1"));
        if (stat) expect(decodeText(1, stat, toBytes("a\nb"), "latin1").bytes).toHaveLength(3);
      }
    }),
  );
});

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
