import { PikeError } from "@pike/core";
import * as ssl from "@pike/ssl";
import * as wire from "@pike/ssl/wire";
import fc from "fast-check";
import { expect, test } from "vitest";
import { localhost, root } from "./support.js";

const derOf = (pem) => Buffer.from(pem.replace(/-----.*/g, ""), "base64");
const random = new Uint8Array(32).fill(7);
const uint16s = fc.array(fc.nat(0xffff), { maxLength: 20 });
const hellos = fc.record({
  random: fc.uint8Array({ minLength: 32, maxLength: 32 }),
  sessionId: fc.uint8Array({ maxLength: 32 }),
  suites: uint16s,
  servername: fc.domain(),
  alpn: fc.array(fc.string({ minLength: 1 })),
  versions: uint16s,
  groups: uint16s,
});

function damaged(valid) {
  const edits = fc.array(fc.tuple(fc.nat(valid.length - 1), fc.nat(255)), { minLength: 1, maxLength: 3 });
  const mutated = edits.map((list) => list.reduce((bytes, [at, byte]) => bytes.with(at, byte), new Uint8Array(valid)));
  return fc.oneof(
    fc.uint8Array(),
    mutated,
    mutated,
    fc.nat(valid.length).map((length) => valid.subarray(0, length)),
  );
}

/** A file with one plain key bag and no MAC, so that damage reaches the parser. */
function plainPkcs12() {
  const tlv = (tag, ...parts) => {
    const content = Buffer.concat(parts);
    return Buffer.concat([Buffer.of(tag, 0x82, content.length >> 8, content.length & 255), content]);
  };
  const data = (content) => tlv(0x30, Buffer.from("06092a864886f70d010701", "hex"), tlv(0xa0, tlv(4, content)));
  const bag = tlv(0x30, Buffer.from("060b2a864886f70d010c0a0101", "hex"), tlv(0xa0, derOf(localhost.key)));
  return tlv(0x30, Buffer.of(2, 1, 3), data(tlv(0x30, data(tlv(0x30, bag)))));
}

test.each([
  [
    "a ClientHello",
    wire.decodeClientHello,
    wire.encodeClientHello({ random, suites: [1], servername: "a.test", alpn: ["h2"], versions: [0x304] }),
  ],
  [
    "a ServerHello",
    wire.decodeServerHello,
    wire.encodeServerHello({ random, suite: 0x1301, version: 0x304, alpn: "h2" }),
  ],
  ["an alert", wire.decodeAlert, Uint8Array.of(2, 40)],
  ["a certificate", ssl.inspectCertificate, derOf(localhost.cert)],
  ["a chain", (bytes) => ssl.verifyChain(bytes, { ca: root.cert, name: "localhost" }), derOf(localhost.cert)],
  ["PEM", ssl.readCertificates, Buffer.from(localhost.cert)],
  ["a key", ssl.readPrivateKey, derOf(localhost.key)],
  ["a request", ssl.inspectCertificateRequest, derOf(ssl.createCertificateRequestSync({ names: ["a.test"] }).request)],
  ["PKCS#12", ssl.readPkcs12, plainPkcs12()],
])("damage to %s gives a value or a PikeError", (_, parse, valid) => {
  expect(parse(valid)).toBeDefined();
  fc.assert(
    fc.property(damaged(valid), (bytes) => {
      try {
        parse(bytes);
      } catch (error) {
        if (!(error instanceof PikeError)) throw error;
      }
    }),
  );
});

test("a hello reads the same however it is split into records, and not before it is whole", () => {
  fc.assert(
    fc.property(hellos, fc.integer({ min: 1, max: 300 }), fc.nat(), (hello, size, cut) => {
      const whole = wire.encodeClientHello(hello);
      const { fragment, ...header } = wire.decodeRecord(whole);
      const starts = Array.from({ length: Math.ceil(fragment.length / size) }, (_, index) => index * size);
      const split = Buffer.concat(
        starts.map((at) => wire.encodeRecord({ ...header, fragment: fragment.subarray(at, at + size) })),
      );
      expect(wire.decodeClientHello(split)).toMatchObject({ ...hello });
      expect(wire.encodeClientHello(wire.decodeClientHello(split))).toEqual(whole);
      expect(wire.decodeClientHello(split.subarray(0, cut % split.length))).toBeUndefined();
    }),
  );
});
