import { randomBytes } from "node:crypto";
import { readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { tlsIdentity } from "@pike/net/internal";
import * as ssl from "@pike/ssl";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { failureOf, modes } from "../../../test/support/modes.js";
import { runScript, scratchFolder } from "../../../test/support/process.mjs";
import { intermediate, issue, localhost, reportingServer, root, visit } from "./support.js";

const { Context } = ssl;
const rsa = issue({ names: ["dual.test"], keyType: "rsa" });
const alice = issue({ names: ["alice"] });
const otherRoot = ssl.createCertificateSync({ names: ["Other Root"], isCa: true });
const pinOf = ({ cert }) => ssl.inspectCertificate(cert).pin;
const trusting = (options = {}) => new Context({ ca: root.cert, ...options });
const codeOf = async (call) => (await failureOf(call)).code;
const VERSIONS = ["TLSv1.2", "TLSv1.3"];

describe.each(modes)("$name", (mode) => {
  const call = (server, tls) => visit(mode.pick(ssl.connect, ssl.connectSync), server, tls);

  test("a server chooses by name, wildcard, glob and default, and RSA beside ECDSA", async () => {
    const named = (name, names) => ({ ...issue({ names: [name] }), names });
    const certs = [
      named("*.wild.test"),
      named("exact.wild.test"),
      named("glob.test", ["db-?.*"]),
      named("default.test", ["*"]),
    ];
    const server = await reportingServer({ certs: [...certs, rsa, named("dual.test"), named("bücher.test")] });
    const shown = async (servername, options) =>
      (await call(server, new Context({ servername, dangerouslyAcceptAnyCertificate: true, ...options }))).shown;
    const expected = {
      "a.wild.test": "*.wild.test",
      "EXACT.wild.test.": "exact.wild.test",
      "a.b.wild.test": "default.test",
      "db-1.a.b": "glob.test",
      "127.0.0.1": "default.test",
      "bücher.test": "xn--bcher-kva.test",
    };
    for (const [name, chosen] of Object.entries(expected)) expect((await shown(name)).names, name).toEqual([chosen]);
    for (const maxVersion of VERSIONS) {
      for (const [scheme, keyType] of [
        ["rsa_pss_rsae_sha256", "rsa"],
        ["ecdsa_secp256r1_sha256", "ecdsa"],
      ]) {
        expect(await shown("dual.test", { maxVersion, signatureSchemes: [scheme] })).toMatchObject({
          keyType,
          names: ["dual.test"],
        });
      }
    }
    expect((await call(server, trusting({ servername: "bücher.test" }))).isVerified).toBe(true);
  });

  test("certificates are swapped on a running server, and a bad swap changes nothing", async () => {
    const server = await reportingServer(localhost);
    const [client, renewed] = [trusting(), issue()];
    expect((await call(server, client)).shown.pin).toBe(pinOf(localhost));
    await server.update(renewed);
    await expect(server.update({ cert: localhost.cert, key: renewed.key })).rejects.toThrow(/does not match/);
    await expect(server.update({ certs: [] })).rejects.toThrow(/needs a certificate/);
    expect((await call(server, client)).shown.pin).toBe(pinOf(renewed));
  });

  test("ca replaces the roots, an empty one trusts nobody, and addCa supplies a missing intermediate", async () => {
    const { cert, key } = issue({ issuer: intermediate });
    const server = await reportingServer({ cert: ssl.readCertificates(cert)[0], key });
    const context = trusting();
    const error = await failureOf(() => call(server, context));
    expect([error.code, error.message]).toEqual([
      "CERTIFICATE_UNKNOWN_ISSUER",
      expect.stringContaining("Test Intermediate"),
    ]);
    expect((await call(server, context.addCa(intermediate.cert))).peerChain).toHaveLength(3);
    // The session that was kept must not stand in for the trust that is gone.
    for (const ca of [otherRoot.cert, []]) {
      expect(await codeOf(() => call(server, context.update({ ca })))).toBe("CERTIFICATE_UNKNOWN_ISSUER");
    }
  });

  test.each(VERSIONS)("client certificates with %s", async (maxVersion) => {
    const server = await reportingServer({ ...localhost, ca: root.cert, maxVersion });
    const client = trusting(alice);
    for (const isResumed of [false, true]) {
      expect((await call(server, client)).server).toMatchObject({ client: "alice", isVerified: true, isResumed });
    }
    const missing = maxVersion === "TLSv1.3" ? "TLS_CERTIFICATE_REQUIRED" : "TLS_HANDSHAKE_FAILED";
    expect(await codeOf(() => call(server, trusting()))).toBe(missing);
    const stranger = trusting(issue({ issuer: otherRoot }));
    for (let attempt = 0; attempt < 2; attempt++) await failureOf(() => call(server, stranger));
    await expect
      .poll(server.errors)
      .toEqual(["CERTIFICATE_MISSING", "CERTIFICATE_UNKNOWN_ISSUER", "CERTIFICATE_UNKNOWN_ISSUER"]);

    await server.update({ clientCertificates: "ask" });
    expect((await call(server, trusting())).server.isVerified).toBe(false);
    await failureOf(() => call(server, stranger));
    expect((await call(server, client)).server.client).toBe("alice");
    await server.update({ clientCertificates: "none" });
    expect((await call(server, client)).server.client).toBeUndefined();
  });

  test.each(VERSIONS)("a resumed %s session keeps its chain, and serves only its own name", async (maxVersion) => {
    const server = await reportingServer({ ...localhost, maxVersion });
    const context = trusting({ pins: [pinOf(localhost)] });
    const [first, second] = [await call(server, context), await call(server, context)];
    expect([first.isResumed, second.isResumed, second.isVerified]).toEqual([false, true, true]);
    expect(second.peerChain).toEqual(first.peerChain);
    const socket = await mode.pick(
      ssl.connect,
      ssl.connectSync,
    )({ host: "localhost", family: 4, port: server.port, tls: context });
    expect(socket.tls.isResumed).toBe(false);
    socket.destroy();
    expect((await call(server, context.clearSessions())).isResumed).toBe(false);
    expect(await codeOf(() => call(server, context.update({ pins: [pinOf(alice)] })))).toBe("CERTIFICATE_NOT_PINNED");
  });

  test("sessions end with their lifetime, and maxSessions: 0 keeps none on either side", async () => {
    const server = await reportingServer(localhost);
    const resumes = async (context) => (await call(server, context), (await call(server, context)).isResumed);
    const context = trusting({ sessionLifetime: 60_000 });
    expect([await resumes(context), await resumes(trusting({ maxSessions: 0 }))]).toEqual([true, false]);
    vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 61_000 });
    onTestFinished(() => void vi.useRealTimers());
    expect((await call(server, context)).isResumed).toBe(false);
    await server.update({ maxSessions: 0 });
    expect(await resumes(trusting())).toBe(false);
  });

  test("a ticket outlives its server's state only with shared keys and the same trust", async () => {
    const server = await reportingServer({ ...localhost, ca: root.cert, ticketKeys: randomBytes(48) });
    const context = trusting(alice);
    await call(server, context);
    await server.update({});
    expect((await call(server, context)).isResumed).toBe(true);
    await server.update({ ticketKeys: randomBytes(48) });
    expect((await call(server, context)).isResumed).toBe(false);
    await server.update({ ca: otherRoot.cert });
    await failureOf(() => call(server, context));
    await expect.poll(server.errors).toEqual(["CERTIFICATE_UNKNOWN_ISSUER"]);
  });

  test("a pin may name any verified issuer, and stands alone only for the peer's own key", async () => {
    const leaf = issue({ issuer: intermediate });
    const server = await reportingServer(leaf);
    for (const pinned of [leaf, intermediate, root])
      await call(server, trusting({ pins: [pinOf(alice), pinOf(pinned)] }));
    const alone = (pinned) =>
      call(server, new Context({ pins: [pinOf(pinned)], dangerouslyAcceptAnyCertificate: true }));
    expect((await alone(leaf)).isVerified).toBe(false);
    expect(await codeOf(() => alone(intermediate))).toBe("CERTIFICATE_NOT_PINNED");
    await server.update({ ca: root.cert, pins: [pinOf(alice)] });
    expect((await call(server, trusting(alice))).server.client).toBe("alice");
    await failureOf(() => call(server, trusting(localhost)));
    await expect.poll(server.errors).toContain("CERTIFICATE_NOT_PINNED");
  });

  test.each(VERSIONS)("pre-shared keys with %s", async (maxVersion) => {
    const [one, two] = ["one", "two"].map((identity) => ({ identity, key: randomBytes(32) }));
    const server = await reportingServer({ psk: [one, two], maxVersion });
    const context = new Context({ psk: two });
    for (let round = 0; round < 2; round++) {
      expect(await call(server, context)).toMatchObject({
        pskIdentity: "two",
        isResumed: false,
        server: { pskIdentity: "two" },
      });
    }
    for (const psk of [
      { ...one, key: two.key },
      { ...one, identity: "three" },
    ]) {
      expect((await failureOf(() => call(server, new Context({ psk })))).name).toBe("NetworkError");
    }
    await server.update({ ...localhost, pskHint: "two" });
    expect((await call(server, new Context({ psk: [one, two] }))).pskIdentity).toBe(
      maxVersion === "TLSv1.2" ? "two" : "one",
    );
    expect((await call(server, trusting())).server.pskIdentity).toBeUndefined();
    // A certificate, however good, does not stand in for the key.
    await server.update({ psk: undefined });
    expect(await codeOf(() => call(server, trusting({ psk: one })))).toMatch(/TLS_PSK_REFUSED|TLS_HANDSHAKE_FAILED/);
  });

  test("versions, suites, curves and ALPN", async () => {
    const server = await reportingServer({ ...localhost, alpn: ["b", "a"] });
    expect(await call(server, trusting({ alpn: ["a", "b"] }))).toMatchObject({ version: "TLSv1.3", alpn: "b" });
    expect(await codeOf(() => call(server, trusting({ alpn: ["c"] })))).toBe("TLS_NO_SHARED_ALPN");
    expect((await call(server, trusting().filterWeakSuites(256))).suite).toBe("TLS_AES_256_GCM_SHA384");
    expect((await call(server, trusting().configureSuiteB())).suite).toBe("TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256");
    const only = (version) => trusting({ minVersion: version, maxVersion: version });
    expect(await codeOf(() => call(server, only("TLSv1.1")))).toBe("TLS_NO_SHARED_VERSION");
    await server.update({ minVersion: "TLSv1", curves: ["P-256"], suites: ssl.getSuites({ exclude: ["CHACHA20"] }) });
    for (const version of ["TLSv1", "TLSv1.1"]) expect((await call(server, only(version))).version).toBe(version);
    await failureOf(() => call(server, trusting({ curves: ["X25519"] })));
    const refused = await failureOf(() => call(server, trusting({ suites: ["TLS_CHACHA20_POLY1305_SHA256"] })));
    expect(refused.message).toMatch(/no cipher suite/);
    await expect.poll(server.errors).toContain("TLS_NO_SHARED_SUITE");
  });

  test("every suite on offer can be agreed", async () => {
    const suites = ssl.getSuites({ forwardSecrecy: false });
    const psk = { identity: "one", key: randomBytes(32) };
    const certs = [rsa, issue({ names: ["dual.test"] })];
    const servers = [await reportingServer({ certs, suites }), await reportingServer({ psk, suites })];
    for (const suite of suites.filter((_, index) => index % 2 === Number(mode.isBlocking))) {
      const isPsk = suite.includes("_PSK_");
      const context = trusting({ suites: [suite], servername: "dual.test", psk: isPsk ? psk : undefined });
      expect((await call(servers[Number(isPsk)], context)).suite).toBe(suite);
    }
  });

  test("the key log is in Wireshark's format, and private", async () => {
    const folder = scratchFolder("keylog");
    onTestFinished(folder.remove);
    const [keyLog, lines] = [join(folder.path, "keys"), []];
    await call(await reportingServer({ ...localhost, keyLog }), trusting({ keyLog: (line) => lines.push(line) }));
    expect(lines).toContainEqual(expect.stringMatching(/^CLIENT_TRAFFIC_SECRET_0 [0-9a-f]{64} [0-9a-f]{64}$/));
    expect(readFileSync(keyLog, "utf8").trim().split("\n").sort()).toEqual(lines.sort());
    expect(statSync(keyLog).mode & 0o077).toBe(0);
  });
});

test("a key that does not match and a chain out of order are told apart", () => {
  const { cert, key } = issue({ issuer: intermediate });
  const [leaf, middle] = ssl.readCertificates(cert);
  const adding = (source) => () => new Context().addCert(source);
  expect(adding({ cert, key: alice.key })).toThrow(expect.objectContaining({ code: "KEY_MISMATCH" }));
  for (const chain of [
    [middle, leaf],
    [leaf, root.cert, middle],
  ]) {
    expect(adding({ cert: chain, key })).toThrow(expect.objectContaining({ code: "CHAIN_OUT_OF_ORDER" }));
  }
  expect(new Context({ cert: key + cert }).findCerts("localhost")).toMatchObject([{ pem: leaf }]);
});

test.each([
  { rejectUnauthorized: false },
  { suites: ["TLS_RSA_WITH_RC4_128_SHA"] },
  { suites: ["TLS_AES_128_GCM_SHA256"], maxVersion: "TLSv1.2" },
  { minVersion: "SSLv3" },
  { maxVersion: "TLSv1.1" },
  { curves: ["P-257"] },
  { pins: [] },
  { pins: ["abc"] },
  { alpn: "h2" },
  { ticketKeys: new Uint8Array(16) },
  { psk: { identity: "a", key: "secret" } },
  { clientCertificates: true },
  { sessionLifetime: NaN },
  { cert: "" },
  { ca: "./ca.pem" },
])("the options %j are refused at once", (options) => {
  expect(() => new Context(options)).toThrow(/option|suite|version|curves|pin|key|PEM|one of/i);
});

test("a server that would check nothing does not start", async () => {
  for (const options of [{}, { ...localhost, clientCertificates: "require" }, { ...localhost, pins: [pinOf(alice)] }]) {
    await expect(ssl.serve({ tls: new Context(options) }, () => {})).rejects.toThrow(TypeError);
  }
  await expect(ssl.serve({}, () => {})).rejects.toThrow(TypeError);
});

test("suites are chosen by their parts, and Suite B by its level", () => {
  expect(ssl.getSuites().filter((suite) => /^TLS_(RSA|PSK)_/.test(suite))).toEqual([]);
  expect(ssl.getSuites({ forwardSecrecy: false })).toContain("TLS_RSA_WITH_AES_128_GCM_SHA256");
  expect(ssl.getSuites({ exclude: ["DHE", "cbc"] }).join()).not.toMatch(/_DHE_|CBC/);
  expect(new Context().configureSuiteB(192).suites).toEqual(["TLS_ECDHE_ECDSA_WITH_AES_256_GCM_SHA384"]);
  expect(new Context().configureSuiteB(128, "transitional").suites).toHaveLength(4);
  expect(new Context().configureSuiteB(192, "permissive").suites.join()).not.toMatch(/AES_128/);
});

test("a pool tells a context from what it was before a change", () => {
  const context = trusting();
  const before = tlsIdentity(context);
  expect(tlsIdentity(context)).toBe(before);
  expect(tlsIdentity(context.update({ ca: otherRoot.cert }))).not.toBe(before);
});

test("extraCa adds to the default roots, ca replaces them, and the system's store is read", async () => {
  const folder = scratchFolder("roots");
  onTestFinished(folder.remove);
  const path = join(folder.path, "roots.pem");
  writeFileSync(path, otherRoot.cert + root.cert);
  const { port } = await reportingServer(localhost);
  const { stdout } = await runScript(
    `import { connect, Context, readSystemCa } from "@pike/ssl";
    const other = ${JSON.stringify(otherRoot.cert)};
    for (const options of [{ extraCa: other }, { ca: other }, { ca: [] }, { ca: readSystemCa() }]) {
      const tls = new Context(options);
      console.log(await connect({ host: "127.0.0.1", port: ${port}, tls }).then(() => true, () => false));
    }
    console.log(Object.keys(process.getBuiltinModule("node:module")._cache).some((file) => file.includes("node-forge")));`,
    { env: { NODE_EXTRA_CA_CERTS: path, SSL_CERT_FILE: path, SSL_CERT_DIR: "" } },
  );
  expect(stdout.trim().split("\n")).toEqual(["true", "false", "false", "true", "false"]);
});
