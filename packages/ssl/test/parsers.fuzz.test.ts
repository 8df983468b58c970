import * as ssl from "@pike/ssl";
import * as wire from "@pike/ssl/wire";
import { createECDH, createPrivateKey } from "node:crypto";
import { readFileSync } from "node:fs";
import { anyOf, testParser } from "../../../test/support/fuzz/index.js";

const derOf = (pem) => Buffer.from(pem.replace(/-----.*/g, ""), "base64");
const random = new Uint8Array(32).fill(7);
const [root, leaf, request] = readFileSync(new URL("samples.pem", import.meta.url), "utf8").match(
  /-----BEGIN[^]*?END.*\n/g,
);
const key = fixedKey();

function fixedKey() {
  const curve = createECDH("prime256v1");
  curve.setPrivateKey(random);
  const point = curve.getPublicKey();
  const [d, x, y] = [random, point.subarray(1, 33), point.subarray(33)].map((n) =>
    Buffer.from(n).toString("base64url"),
  );
  const jwk = { kty: "EC", crv: "P-256", d, x, y };
  return createPrivateKey({ format: "jwk", key: jwk }).export({ type: "pkcs8", format: "pem" });
}

/** A file with one plain key bag and no MAC, so that damage reaches the parser. */
function plainPkcs12() {
  const tlv = (tag, ...parts) => {
    const content = Buffer.concat(parts);
    return Buffer.concat([Buffer.of(tag, 0x82, content.length >> 8, content.length & 255), content]);
  };
  const data = (content) => tlv(0x30, Buffer.from("06092a864886f70d010701", "hex"), tlv(0xa0, tlv(4, content)));
  const bag = tlv(0x30, Buffer.from("060b2a864886f70d010c0a0101", "hex"), tlv(0xa0, derOf(key)));
  return tlv(0x30, Buffer.of(2, 1, 3), data(tlv(0x30, data(tlv(0x30, bag)))));
}

testParser("TLS records", {
  samples: [
    wire.encodeClientHello({
      random,
      suites: [1],
      servername: "a.test",
      alpn: ["h2"],
      versions: [0x304],
      groups: [29],
    }),
    wire.encodeServerHello({ random, suite: 0x1301, version: 0x304, alpn: "h2" }),
    Uint8Array.of(2, 40),
  ],
  parse: (bytes) => anyOf(bytes, wire.decodeClientHello, wire.decodeServerHello, wire.decodeAlert),
});

testParser("certificates and requests", {
  samples: [leaf, root, request].map(derOf),
  quickInputs: 300,
  parse: (bytes) =>
    anyOf(bytes, ssl.inspectCertificate, ssl.inspectCertificateRequest, () => {
      ssl.readCertificates(bytes);
      return ssl.verifyChain(bytes, { ca: root, name: "localhost" });
    }),
});

testParser("keys and PKCS#12", {
  samples: [plainPkcs12(), derOf(key), key],
  quickInputs: 300,
  parse: (bytes) => anyOf(bytes, ssl.readPkcs12, ssl.readPrivateKey),
});
