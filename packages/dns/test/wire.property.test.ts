import { PikeError } from "@pike/core";
import { decodeMessage, encodeMessage, formatRecord, parseRecord, RecordType } from "@pike/dns";
import { decodeMulticastMessage, joinLabels, splitName } from "@pike/dns/internal";
import fc from "fast-check";
import { expect, test } from "vitest";
import { valueOrRefusal } from "../../../test/support/fuzz/index.js";
import { MESSAGES } from "./samples.js";

/** Whatever decodes can be written again, in both forms, and loses nothing. */
function checkBytes(bytes) {
  valueOrRefusal(() => decodeMulticastMessage(bytes));
  const message = valueOrRefusal(() => decodeMessage(bytes));
  if (message instanceof PikeError) return;
  for (const record of message.answers) {
    if (record.data === null || (record.data.length === 0 && Array.isArray(record.data))) continue;
    expect(decodeMessage(encodeMessage({ answers: [record] })).answers).toEqual([record]);
    const line = formatRecord(record);
    if (!/^\S+ \d+ \w+ (?:TYPE(?:0|1[2-9]\d|2[0-4]\d)|[AI]XFR|MAIL.|ANY) /.test(line))
      expect(formatRecord(parseRecord(line))).toBe(line);
  }
}

test("arbitrary data of any type gives a record or a PikeError", () => {
  const header = [0, 0, 128, 0, 0, 0, 0, 1, 0, 0, 0, 0];
  const data = fc.array(fc.oneof(fc.nat(4), fc.nat(255)), { maxLength: 24, size: "max" });
  fc.assert(
    fc.property(data, (bytes) => {
      for (const type of Object.values(RecordType)) {
        const record = [0, type >> 8, type, 0, 1, 0, 0, 0, 0, 0, bytes.length, ...bytes];
        checkBytes(Uint8Array.of(...header, ...record));
      }
    }),
  );
});

test("a damaged message gives a message or a PikeError", () => {
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 3 }), fc.uint8Array(), (changes, noise) => {
      checkBytes(noise);
      for (const bytes of MESSAGES.map((message) => message.slice())) {
        for (const [at, byte] of changes) bytes[at % bytes.length] = byte;
        checkBytes(bytes);
      }
    }),
  );
});

test("a name is written alike, or refused alike, in a message with and without compression", () => {
  const label = fc.oneof(
    fc.stringMatching(/^[@-[`-{/-:_-]{0,4}$/),
    fc.integer({ min: 60, max: 64 }).map((size) => "a".repeat(size)),
  );
  function nameIn(questions) {
    try {
      return decodeMessage(encodeMessage({ questions })).questions[0].name;
    } catch (error) {
      return error;
    }
  }
  fc.assert(
    fc.property(fc.array(label, { maxLength: 6 }), (labels) => {
      const question = { name: labels.join("."), type: "A" };
      expect(nameIn([question])).toEqual(nameIn([question, question]));
    }),
  );
});

test("any labels go to a name, to the wire, and back", () => {
  fc.assert(
    fc.property(fc.array(fc.uint8Array({ minLength: 1, maxLength: 40 }), { maxLength: 5 }), (labels) => {
      const [{ name }] = decodeMessage(
        encodeMessage({ questions: [{ name: joinLabels(labels), type: "A" }] }),
      ).questions;
      expect(splitName(name)).toEqual(labels);
    }),
  );
});
