import * as ssl from "@pike/ssl";
import * as wire from "@pike/ssl/wire";
import { anyOf, testParser } from "../../../test/support/fuzz/index.js";
import { localhost, root } from "./support.js";

const derOf = (pem) => Buffer.from(pem.replace(/-----.*/g, ""), "base64");
const random = new Uint8Array(32).fill(7);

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
  samples: [localhost.cert, root.cert, ssl.createCertificateRequestSync({ names: ["a.test", "::1"] }).request].map(
    derOf,
  ),
  quickInputs: 300,
  parse: (bytes) =>
    anyOf(bytes, ssl.inspectCertificate, ssl.inspectCertificateRequest, () => {
      ssl.readCertificates(bytes);
      return ssl.verifyChain(bytes, { ca: root.cert, name: "localhost" });
    }),
});

testParser("keys and PKCS#12", {
  samples: [plainPkcs12(), derOf(localhost.key), localhost.key],
  quickInputs: 300,
  parse: (bytes) => anyOf(bytes, ssl.readPkcs12, ssl.readPrivateKey),
});
