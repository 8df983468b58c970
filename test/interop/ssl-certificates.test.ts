import * as ssl from "@pike/ssl";
import { prfTls10, prfTls12 } from "@pike/ssl/wire";
import { describe, expect, onTestFinished, test } from "vitest";
import { intermediate, issue, localhost, root } from "../../packages/ssl/test/support.js";
import { workbench } from "../peers/openssl.mjs";
import { failureOf, modes } from "../support/modes.js";
import { lacks } from "../support/needs.mjs";
import { scriptedPeer } from "../support/scripted-peer.js";

function benchWith(files) {
  const bench = workbench(files);
  onTestFinished(bench.remove);
  return bench;
}

/** A certificate from openssl, which signs what we would refuse to. */
async function signedByOpenssl(issuer, extensions, flags = "") {
  const { request, key } = ssl.createCertificateRequestSync({ subject: { commonName: crypto.randomUUID() } });
  const bench = benchWith({ request, extensions, issuer: issuer.cert, issuerkey: issuer.key });
  await bench.run(`openssl x509 -req -in request -CA issuer -CAkey issuerkey -extfile extensions -out cert ${flags}`);
  return { cert: bench.read("cert") + issuer.cert, key };
}

describe.skipIf(lacks("openssl", "openssl"))("certificates and openssl", () => {
  test.each(["rsa", "ecdsa", "ecdsa-p384", "ecdsa-p521", "ed25519"])(
    "-x509_strict accepts every kind with %s",
    async (keyType) => {
      const names = ["a.test", "*.b.test", "127.0.0.1", "::1"];
      const ca = await ssl.createCertificate({ keyType, isCa: true, subject: { commonName: "Ünïcode Root" } });
      const middle = await ssl.createCertificate({ keyType, isCa: true, maxPathLength: 0, issuer: ca });
      const self = await ssl.createCertificate({ keyType, names });
      const { request } = await ssl.createCertificateRequest({ key: self.key, names });
      const bench = benchWith({
        ...{ ca: ca.cert, middle: middle.cert, self: self.cert, request },
        direct: issue({ key: self.key, names, issuer: ca }).cert,
        long: issue({ key: self.key, names: [`${"a".repeat(63)}.test`, ...names], issuer: middle }).cert,
        requested: ssl.signCertificateRequest(request, { issuer: middle }),
      });
      const verify = "openssl verify -x509_strict -check_ss_sig -auth_level 2";
      const asServer = `${verify} -purpose sslserver -verify_hostname c.b.test -verify_ip ::1`;
      expect((await bench.run(`${verify} -CAfile ca ca middle`)).stdout).toBe("ca: OK\nmiddle: OK\n");
      expect((await bench.run(`${asServer} -CAfile self self`)).stdout).toBe("self: OK\n");
      expect(
        (await bench.run(`${asServer} -CAfile ca -untrusted middle direct long requested`)).stdout.match(/OK/g),
      ).toHaveLength(3);
      const { stdout, stderr } = await bench.run("openssl req -in request -verify -noout");
      expect(stdout + stderr).toContain("verify OK");
      expect(ssl.inspectCertificate(self.cert)).toMatchObject({ keyType, isSelfSigned: true });
    },
  );

  test.each(["rsa:2048 -sigopt rsa_padding_mode:pss", "ed25519"])(
    "its request for %s is signed, but not as the CA that it asks to be",
    async (key) => {
      const bench = benchWith({ ca: root.cert });
      const extensions = "-addext subjectAltName=DNS:a.test -addext basicConstraints=CA:TRUE";
      await bench.run(
        `openssl req -new -newkey ${key} -nodes -keyout key -utf8 -subj /CN=Çağrı ${extensions} -outform DER -out request`,
      );
      const info = ssl.inspectCertificate(ssl.signCertificateRequest(bench.read("request"), { issuer: root }));
      expect(info).toMatchObject({ names: ["a.test"], isCa: false, subject: { commonName: "Çağrı" } });
    },
  );

  test.each(["", "-legacy", "-nomac", "-macalg sha512 -keypbe AES-128-CBC -certpbe NONE"])(
    "its PKCS#12 files open: %s",
    async (flags) => {
      for (const [keyType, passphrase] of [
        ["ecdsa", "çş"],
        ["rsa", ""],
        ["ed25519", "😀"],
      ]) {
        const pair = issue({ keyType, issuer: intermediate, subject: { commonName: "Çağrı" } });
        const bench = benchWith(pair);
        await bench.run(`openssl pkcs12 -export -in cert -inkey key -passout pass:${passphrase} -out p12 ${flags}`);
        expect(ssl.readPkcs12(bench.read("p12"), { passphrase })).toEqual(pair);
        expect(() => ssl.readPkcs12(bench.read("p12"), { passphrase: "cs" })).toThrow(/passphrase is wrong/);
        expect(() => ssl.readPkcs12(bench.read("p12"), { passphrase, maxIterations: 100 })).toThrow(/maxIterations/);
      }
    },
  );

  test("its traditional encrypted key opens", async () => {
    const bench = benchWith(localhost);
    await bench.run("openssl ec -in key -aes256 -passout pass:çş -out secret");
    expect(ssl.readPrivateKey(String(bench.read("secret")).replaceAll("\n", "\r\n"), { passphrase: "çş" })).toBe(
      localhost.key,
    );
    expect(() => ssl.readPrivateKey(bench.read("secret"))).toThrow(/give the option passphrase/);
  });

  const CA = "basicConstraints=critical,CA:TRUE";
  const SAN = "subjectAltName=DNS:www.a.test,IP:10.1.2.3";
  test.each([
    [true, `${CA}\nnameConstraints=critical,permitted;DNS:a.test,permitted;IP:10.0.0.0/255.0.0.0`, SAN],
    [false, `${CA}\nnameConstraints=critical,permitted;DNS:b.test`, SAN],
    [false, `${CA}\nnameConstraints=critical,excluded;IP:10.1.0.0/255.255.0.0`, SAN],
    [false, `${CA}\nnameConstraints=critical,permitted;dirName:d\n[d]\nO=Acme`, SAN],
    [false, `${CA}\nkeyUsage=digitalSignature`, SAN],
    [false, `${CA}\nextendedKeyUsage=clientAuth`, SAN],
    [false, "basicConstraints=CA:FALSE", SAN],
    [false, CA, `${SAN}\n1.2.3.4=critical,ASN1:NULL`],
    [false, CA, SAN, "-sha1"],
    [true, CA, SAN, "", CA + ",pathlen:1"],
    [false, CA, SAN, "", CA + ",pathlen:0"],
  ])("verifyChain and openssl both say %s to %j, %j", async (isValid, issuerExtensions, extensions, flags, above) => {
    const issuer = await signedByOpenssl(above ? await signedByOpenssl(root, above) : root, issuerExtensions);
    const { cert } = await signedByOpenssl(issuer, extensions, flags);
    const verify = "openssl verify -auth_level 2 -purpose sslserver -CAfile ca -untrusted cert cert";
    const { stdout } = await benchWith({ ca: root.cert, cert }).run(verify, { check: false });
    expect(stdout.includes("cert: OK")).toBe(isValid);
    const verifying = () => ssl.verifyChain(cert, { ca: root.cert, name: "www.a.test" });
    if (isValid) expect(verifying().at(-1).pem).toBe(root.cert);
    else expect(verifying).toThrow(expect.objectContaining({ code: "CERTIFICATE_INVALID" }));
  });

  test.each(["MD5-SHA1", "sha256", "sha384", "sha512"])("the PRF with %s is the same", async (hash) => {
    const [secret, seed] = [Buffer.from("a secret of odd length!"), Buffer.from("seed")];
    const options = `-kdfopt digest:${hash} -kdfopt hexsecret:${secret.toString("hex")} -kdfopt seed:labelseed`;
    const { stdout } = await benchWith().run(`openssl kdf -keylen 101 ${options} TLS1-PRF`);
    const ours =
      hash === "MD5-SHA1" ? prfTls10(secret, "label", seed, 101) : prfTls12(secret, "label", seed, 101, hash);
    expect(Buffer.from(ours)).toEqual(Buffer.from(stdout.replace(/\W/g, ""), "hex"));
  });

  describe.each(modes)("$name client", (mode) => {
    const listener = (socket, { require, state, data }) => {
      const secure = new (require("node:tls").TLSSocket)(socket, { isServer: true, ...data });
      secure
        .on("error", () => {})
        .on("_tlsError", () => secure.destroy())
        .on("end", () => secure.destroy());
      secure.on("data", () => (state.heard = true)).on("close", () => (state.closed = (state.closed ?? 0) + 1));
    };
    const name = "www.example.test";

    test.each([
      [
        "expired",
        () => issue({ names: [name], notAfter: new Date("2020-03-04T05:06:07Z") }),
        "EXPIRED",
        "Mar  4 05:06:07 2020",
      ],
      ["wrong-name", () => issue({ names: ["a.test", "b.test"] }), "WRONG_NAME", "DNS:a.test, DNS:b.test"],
      ["self-signed", () => issue({ names: [name], issuer: undefined }), "SELF_SIGNED", "extraCa"],
      ["non-CA-signed", () => signedByOpenssl(localhost, `subjectAltName=DNS:${name}`), "INVALID", "not a CA"],
      ["two-label-wildcard", () => issue({ names: ["*.test"] }), "WRONG_NAME", "*.test"],
      ["top-level-wildcard", () => issue({ names: ["*.test"] }), "WRONG_NAME", "*.test", "example.test"],
      ["deeper-than-its-wildcard", () => issue({ names: ["*.example.test"] }), "WRONG_NAME", "*.example", `a.${name}`],
    ])("refuses a %s certificate before it sends a byte", async (_, make, code, text, servername = name) => {
      const pair = await make();
      const peer = await scriptedPeer(listener, pair);
      const options = { ca: root.cert, servername };
      const context = new ssl.Context(options);
      for (const tls of [options, context, context]) {
        const error = await failureOf(async () =>
          (await mode.pick(ssl.connect, ssl.connectSync)({ ...peer.address, tls })).write("secret"),
        );
        expect([error.code, error.message]).toEqual([`CERTIFICATE_${code}`, expect.stringContaining(text)]);
      }
      await expect.poll(peer.state).toEqual({ closed: 3 });
      expect(() => ssl.verifyChain(pair.cert, { ca: root.cert, name: servername })).toThrow(
        expect.objectContaining({ code: `CERTIFICATE_${code}` }),
      );
    });
  });
});
