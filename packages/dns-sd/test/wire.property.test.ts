import { toBytes, toText } from "@pike/buffer";
import { encodeMessage } from "@pike/dns";
import { asyncBackend } from "@pike/net/internal";
import fc from "fast-check";
import { expect, test } from "vitest";
import { damaged } from "../../../test/support/fuzz.js";
import { Querier } from "../src/client/querier.js";
import { Answerer } from "../src/server/answerer.js";
import { Description } from "../src/server/description.js";
import { instanceName, instanceOf, nextName } from "../src/wire/names.js";
import { compareProposals, decodePacket } from "../src/wire/records.js";
import { decodeTxt, encodeTxt } from "../src/wire/txt.js";
import { BROWSE_NAME, TYPE } from "./network.js";

test("a damaged packet is ignored or handled, and what is sent back can be read", () => {
  const local = { host: "192.0.2.1", port: 5353 };
  const link = {
    zone: "net0",
    addresses: [local.host],
    local,
    send: (message) => expect(decodePacket(encodeMessage(message))).toBeDefined(),
  };
  const records = new Description({ name: "Demo", type: TYPE, port: 80, txt: { a: 1 } }).recordsOn(link);
  const samples = [
    { type: "response", answers: records },
    { questions: records, authorities: records },
  ].map((message) => toText(encodeMessage(message), "latin1"));
  const overwritten = fc.tuple(fc.constantFrom(...samples), fc.nat(), fc.nat(255)).map(([text, at, byte]) => {
    const bytes = toBytes(text, "latin1");
    return bytes.with(at % bytes.length, byte);
  });
  fc.assert(
    fc.property(
      fc.oneof(
        overwritten,
        damaged(...samples).map((text) => toBytes(text, "latin1")),
      ),
      (bytes) => {
        const message = decodePacket(bytes);
        if (!message) return;
        new Querier(asyncBackend, { type: TYPE, name: BROWSE_NAME, isInstance: false }, 100).onMessage(
          message,
          local,
          link,
        );
        const answerer = new Answerer(asyncBackend, link);
        answerer.setRecords(records);
        answerer.onQuery(message, { ...local, port: 9 });
        answerer.onResponse(message.answers);
        answerer.setRecords([]);
        expect(
          Math.sign(compareProposals(records, message.authorities)) +
            Math.sign(compareProposals(message.authorities, records)),
        ).toBe(0);
      },
    ),
  );
});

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
