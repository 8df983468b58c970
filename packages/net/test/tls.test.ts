import * as net from "@pike/net";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { localhostCertificate } from "../../../test/support/certificate.mjs";
import { failureOf, modes } from "../../../test/support/modes.js";
import { recite, scriptedPeer } from "../../../test/support/scripted-peer.js";

/** Echoes over TLS, after a STARTTLS dialogue if `data.goAhead` is given. */
const secureEcho = (socket, { require, state, data }) => {
  const upgrade = () => {
    const secure = new (require("node:tls").TLSSocket)(socket, { isServer: true, ALPNProtocols: ["x"], ...data });
    secure.on("error", () => {}).on("data", () => (state.heard = true));
    secure.pipe(secure);
  };
  if (data.goAhead) socket.once("data", () => socket.write(data.goAhead, upgrade));
  else upgrade();
};

describe("TLS", () => {
  let identity;
  beforeAll(async () => void (identity = await localhostCertificate()));

  describe.each(modes)("$name", (mode) => {
    const connect = mode.pick(net.connect, net.connectSync);

    test.each(["ca", "extraCa"])("connects with %s, and tells what was agreed", async (option) => {
      const { port } = await scriptedPeer(secureEcho, identity);
      const socket = await connect({ host: "localhost", port, tls: { [option]: identity.cert, alpn: ["y", "x"] } });
      expect(socket.tls).toMatchObject({ version: "TLSv1.3", alpn: "x", isVerified: true, isResumed: false });
      await socket.write(new Uint8Array(300_000).fill(7));
      await socket.end();
      expect((await socket.readExactly(300_000)).every((byte) => byte === 7)).toBe(true);
      expect(await socket.read()).toBeNull();
    });

    test("refuses an unknown certificate and a wrong name, unless told not to", async () => {
      const peer = await scriptedPeer(secureEcho, identity);
      const attempt = (tls) => connect({ ...peer.address, tls });
      expect(await failureOf(() => attempt(true))).toMatchObject({ code: "CERTIFICATE_SELF_SIGNED" });
      const wrongName = await failureOf(() => attempt({ ca: identity.cert, servername: "other.test" }));
      expect(wrongName).toMatchObject({
        code: "CERTIFICATE_WRONG_NAME",
        message: expect.stringContaining("localhost"),
      });
      expect((await attempt({ dangerouslyAcceptAnyCertificate: true })).tls.isVerified).toBe(false);
    });

    test("options that cannot work are a TypeError", async () => {
      const { address } = await scriptedPeer(secureEcho, identity);
      const badKey = { cert: identity.cert, key: identity.cert };
      for (const tls of [{ rejectUnauthorized: false }, { ca: "./ca.pem" }, { cert: identity.cert }, badKey]) {
        expect(await failureOf(() => connect({ ...address, tls }))).toBeInstanceOf(TypeError);
      }
    });

    test("PEM as Windows saves it loads, and an empty ca trusts nobody", async () => {
      const { address } = await scriptedPeer(secureEcho, identity);
      const ca = Buffer.from(`\ufeffnotes\n${identity.cert}`.replaceAll("\n", "\r\n"), "utf16le");
      expect((await connect({ ...address, tls: { ca } })).tls.isVerified).toBe(true);
      expect(await failureOf(() => connect({ ...address, tls: { ca: [] } }))).toMatchObject({
        code: "CERTIFICATE_SELF_SIGNED",
      });
    });

    test("upgrades in place", async () => {
      const socket = await connect((await scriptedPeer(secureEcho, { ...identity, goAhead: "go\n" })).address);
      await socket.writeLine("STARTTLS");
      expect([await socket.readLine(), socket.tls]).toEqual(["go", undefined]);
      await socket.startTls({ ca: identity.cert });
      await socket.writeLine("secret");
      expect(await socket.readLine()).toBe("secret");
    });

    test("cleartext that is slipped in before the handshake is refused", async () => {
      const socket = await connect((await scriptedPeer(secureEcho, { ...identity, goAhead: "go\nevil\n" })).address);
      await socket.writeLine("STARTTLS");
      await socket.readLine();
      expect(await failureOf(() => socket.startTls({ ca: identity.cert }))).toMatchObject({ code: "NOT_TLS" });
      expect(await failureOf(() => socket.readLine())).toMatchObject({ code: "NOT_TLS" });
    });

    test("a plain port is named as such", async () => {
      const { address } = await scriptedPeer((socket) => socket.resume().write("220 mail.test ESMTP\r\n"));
      expect(await failureOf(() => connect({ ...address, tls: true }))).toMatchObject({ code: "NOT_TLS" });
    });

    test("a peer that hangs up fails the handshake", async () => {
      const { address } = await scriptedPeer(recite, { text: "" });
      expect(await failureOf(() => connect({ ...address, tls: true }))).toMatchObject({ name: "NetworkError" });
    });

    test("plays the server, with the start of the handshake read already", async () => {
      const peer = await scriptedPeer((socket, { require, data }) => {
        const secure = require("node:tls").connect({ socket, ca: data.cert, servername: "localhost" });
        secure.on("error", () => {}).write("hello\n");
      }, identity);
      const socket = await connect(peer.address);
      await socket.startTls(identity, { role: "server", head: await socket.readExactly(5) });
      expect([await socket.readLine(), socket.tls.servername]).toEqual(["hello", "localhost"]);
    });
  });

  test("a server with ca takes only clients that have a certificate from it", async () => {
    const errors = [];
    const options = { tls: { ...identity, ca: identity.cert }, onError: (error) => errors.push(error.code) };
    const server = await net.serve(options, (socket) => socket.writeLine(`${socket.tls.peerChain.length}`));
    onTestFinished(() => server.close());
    const greeting = async (tls) => {
      const socket = await net.connect({ host: server.host, port: server.port, tls: { ca: identity.cert, ...tls } });
      return socket.readLine().catch(() => null);
    };
    expect(await greeting(identity)).toBe("1");
    expect([await greeting({}), await greeting(await localhostCertificate())]).toEqual([null, null]);
    await expect.poll(() => errors).toEqual(["CERTIFICATE_MISSING", "CERTIFICATE_SELF_SIGNED"]);
  });
});
