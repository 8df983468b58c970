import { PikeError } from "@pike/core";
import { decodeMessage, encodeMessage, formatRecord, parseRecord, RecordType } from "@pike/dns";
import { decodeMulticastMessage, joinLabels, splitName } from "@pike/dns/internal";
import fc from "fast-check";
import { expect, test } from "vitest";

const LINES = [
  ...["A 192.0.2.1", "AAAA ::1", "SOA b c 1 2 3 4 5", "MX 1 a", 'TXT "a b" c', "CAA 0 issue ca", "DS 1 8 2 abcd"],
  ...[
    "LOC 1 2 3 N 4 5 6 W 7m",
    "APL !1:10.0.0.0/8",
    "IPSECKEY 1 3 2 b AAAA",
    "AMTRELAY 1 1 1 10.0.0.1",
    "NSEC b A CAA",
  ],
  ...["HTTPS 1 . mandatory=alpn alpn=h2 port=1 ipv6hint=::1 key99=x", "HIP 2 ab AAAA b", "NSEC3 1 0 1 ab 00 A"],
  ...["RRSIG A 8 1 60 20300101000000 1 7 b AAAA", "WKS 10.0.0.1 6 25", "EUI48 00-00-5e-00-53-2a", "ISDN 1 2"],
].map((text) => `a. 60 ${text}`);

function attempt(parse) {
  try {
    return parse();
  } catch (error) {
    expect(error).toBeInstanceOf(PikeError);
    return undefined;
  }
}

/** Whatever decodes can be written again, in both forms, and loses nothing. */
function checkBytes(bytes) {
  attempt(() => decodeMulticastMessage(bytes));
  const message = attempt(() => decodeMessage(bytes));
  for (const record of message?.answers ?? []) {
    if (record.data === null || (record.data.length === 0 && Array.isArray(record.data))) continue;
    expect(decodeMessage(encodeMessage({ answers: [record] })).answers).toEqual([record]);
    const line = formatRecord(record);
    if (!/^\S+ \d+ \w+ (?:TYPE(?:0|1[2-9]\d|2[0-4]\d)|[AI]XFR|MAIL.|ANY) /.test(line))
      expect(formatRecord(parseRecord(line))).toBe(line);
  }
}

test("arbitrary data of any type gives a record or a PikeError", () => {
  const data = fc.array(fc.oneof(fc.nat(4), fc.nat(255)), { maxLength: 24, size: "max" });
  fc.assert(
    fc.property(data, (bytes) => {
      for (const type of Object.values(RecordType)) {
        checkBytes(
          Uint8Array.of(
            0,
            0,
            128,
            0,
            0,
            0,
            0,
            1,
            0,
            0,
            0,
            0,
            0,
            type >> 8,
            type,
            0,
            1,
            0,
            0,
            0,
            0,
            0,
            bytes.length,
            ...bytes,
          ),
        );
      }
    }),
  );
});

test("a damaged message gives a message or a PikeError", () => {
  const edns = { options: [{ type: "CLIENT_SUBNET", ip: "10.0.0.0", sourcePrefixLength: 8 }] };
  const valid = LINES.map((line) =>
    encodeMessage({ questions: [{ name: "a", type: "A" }], answers: [parseRecord(line)], edns }),
  );
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 3 }), fc.uint8Array(), (changes, noise) => {
      checkBytes(noise);
      for (const bytes of valid.map((message) => message.slice())) {
        for (const [at, byte] of changes) bytes[at % bytes.length] = byte;
        checkBytes(bytes);
      }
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
