import { createPrivateKey, X509Certificate } from "node:crypto";
import { rootCertificates } from "node:tls";
import * as ssl from "@pike/ssl";
import { describe, expect, test } from "vitest";
import { failureOf, modes } from "../../../test/support/modes.js";
import { intermediate, issue, localhost, root } from "./support.js";

const withCode = (code) => expect.objectContaining({ code });

describe.each(modes)("$name", (mode) => {
  const create = mode.pick(ssl.createCertificate, ssl.createCertificateSync);

  test("a certificate has its names, accents and extensions", async () => {
    const names = ["*.Example.test", "bücher.test", "::1", "10.0.0.1", "a@example.test", "spiffe://example.test/a"];
    const subject = { commonName: "Çağrı Şen 日本", organization: "Åkesson, Inc.", country: "SE" };
    const notAfter = new Date("2060-01-02T03:04:05Z");
    const { cert, key } = await create({ names, subject, notAfter, issuer: intermediate, passphrase: "çş" });
    expect(ssl.inspectCertificate(cert)).toMatchObject({
      names: ["*.example.test", "xn--bcher-kva.test", ...names.slice(2)],
      ...{ subject, notAfter, issuer: { commonName: "Test Intermediate" }, isCa: false, isSelfSigned: false },
      ...{ keyType: "ecdsa", keyUsage: ["digitalSignature"], purposes: ["serverAuth", "clientAuth"] },
      serialNumber: new X509Certificate(cert).serialNumber.toLowerCase(),
    });
    expect(new X509Certificate(cert).subject).toContain(subject.commonName);
    expect(new X509Certificate(cert).checkPrivateKey(createPrivateKey({ key, passphrase: "çş" }))).toBe(true);
    expect(ssl.inspectCertificate(cert).serialNumber).not.toBe(ssl.inspectCertificate(localhost.cert).serialNumber);
    expect(() => ssl.readPrivateKey(key)).toThrow(withCode("PASSPHRASE_REQUIRED"));
    expect(() => ssl.readPrivateKey(key, { passphrase: "cs" })).toThrow(withCode("BAD_PASSPHRASE"));
  });

  test("a request is signed with its own names or the CA's, and a changed one is refused", async () => {
    const { request, key } = await mode.pick(
      ssl.createCertificateRequest,
      ssl.createCertificateRequestSync,
    )({ names: ["a.test"] });
    expect(ssl.inspectCertificateRequest(request).names).toEqual(["a.test"]);
    const cert = ssl.signCertificateRequest(request, { issuer: intermediate });
    expect(ssl.verifyChain(cert, { ca: root.cert, name: "a.test" })).toHaveLength(3);
    expect(new ssl.Context({ cert, key }).certs).toHaveLength(1);
    const renamed = ssl.inspectCertificate(ssl.signCertificateRequest(request, { issuer: root, names: ["b.test"] }));
    expect(renamed).toMatchObject({ names: ["b.test"], subject: { commonName: "b.test" } });
    const der = Buffer.from(request.replace(/-----.*/g, ""), "base64");
    der[der.indexOf("a.test")]++;
    expect(() => ssl.signCertificateRequest(der, { issuer: root })).toThrow(withCode("BAD_SIGNATURE"));
  });

  test("what cannot be issued is refused", async () => {
    const names = ["a.test"];
    const last = issue({ isCa: true, maxPathLength: 0 });
    for (const options of [
      ...[{}, { names: "a.test" }, { names, days: 3 }, { names, keyType: "dsa" }, { names, issuer: localhost }],
      ...["a b", "a.*.test", "1.2.3.999", "", "a..test", "a.test\0.b"].map((name) => ({ names: [name] })),
      ...[
        { names, subject: { country: "Sweden" } },
        { names, isCa: true, issuer: last },
        { names, notAfter: 5 },
      ],
    ]) {
      expect(await failureOf(() => create(options)), JSON.stringify(options)).toBeInstanceOf(TypeError);
    }
  });
});

test.each(
  Object.entries({
    "CRLF and a BOM": (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`),
    "UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
    "text between blocks": (text) => Buffer.from(text.replaceAll("-----BEGIN", "0 s:CN = \xe9\n-----BEGIN"), "latin1"),
    indentation: (text) => text.replace(/^/gm, "    "),
    "escaped line ends": (text) => JSON.stringify(text),
    "one line": (text) => text.replaceAll("\n", " "),
    "files joined without a line end": (text) => text.replaceAll("-----\n-----", "----------"),
  }),
)("PEM with %s loads", (_, save) => {
  const { cert, key } = issue({ issuer: intermediate });
  const file = save(key + cert);
  expect([ssl.readCertificates(file).join(""), ssl.readPrivateKey(file)]).toEqual([cert, key]);
});

test("DER loads, and a damaged block is not passed over", () => {
  expect(ssl.readCertificates(new X509Certificate(root.cert).raw)).toEqual([root.cert]);
  for (const type of ["pkcs8", "sec1"]) {
    expect(ssl.readPrivateKey(createPrivateKey(root.key).export({ format: "der", type }))).toBe(root.key);
  }
  const secret = createPrivateKey(root.key).export({
    format: "der",
    type: "pkcs8",
    cipher: "aes-128-cbc",
    passphrase: "x",
  });
  expect(ssl.readPrivateKey(secret, { passphrase: "x" })).toBe(root.key);
  expect(() => ssl.readCertificates(root.cert + localhost.cert.slice(0, 200))).toThrow(/has no END line/);
});

test("each of Node's roots, RSA or EC, reads as OpenSSL reads it", () => {
  const infos = rootCertificates.map((pem) => {
    const [info, theirs] = [ssl.inspectCertificate(pem), new X509Certificate(pem).toLegacyObject()];
    expect([info.subject.commonName, info.notAfter, info.isSelfSigned]).toEqual([
      theirs.subject.CN,
      new Date(theirs.valid_to),
      true,
    ]);
    return info;
  });
  expect(infos.map(({ keyType }) => keyType)).toEqual(expect.arrayContaining(["ecdsa-p384", "rsa-4096"]));
});

test("verifyChain finds a path in any order, and says what is wrong", () => {
  const { cert } = issue({ issuer: intermediate, names: ["*.a.test", "::1"], purposes: ["serverAuth"] });
  const [leaf, middle] = ssl.readCertificates(cert);
  const verifying = (chain, options) => () => ssl.verifyChain(chain, { ca: root.cert, ...options });
  expect(verifying([leaf, root.cert, localhost.cert, middle], { name: "B.a.test." })().map(({ pem }) => pem)).toEqual([
    leaf,
    middle,
    root.cert,
  ]);
  expect(verifying(leaf, { extraCa: middle, name: "0::1" })()).toHaveLength(3);
  expect(verifying(leaf)).toThrow(/"CN=Test Intermediate" is unknown/);
  expect(verifying(cert, { ca: undefined })).toThrow(withCode("CERTIFICATE_UNKNOWN_ISSUER"));
  expect(verifying(cert, { ca: ssl.createCertificateSync({ names: ["Test Root"], isCa: true }).cert })).toThrow(
    withCode("CERTIFICATE_UNKNOWN_ISSUER"),
  );
  for (const name of ["a.test", "c.b.a.test", "::2"])
    expect(verifying(cert, { name })).toThrow(withCode("CERTIFICATE_WRONG_NAME"));
  expect(verifying(cert, { at: new Date(Date.now() + 400 * 86_400_000) })).toThrow(withCode("CERTIFICATE_EXPIRED"));
  expect(verifying(cert, { at: new Date(0) })).toThrow(withCode("CERTIFICATE_NOT_YET_VALID"));
  expect(verifying(cert, { purpose: "clientAuth" })).toThrow(/not meant for clientAuth/);
});

test("a P-256 key of 33 bytes is refused", () => {
  const der = Buffer.from(`30320201010421${"01".repeat(33)}a00a06082a8648ce3d030107`, "hex");
  expect(() => ssl.readPrivateKey(der)).toThrow(withCode("BAD_KEY"));
});
