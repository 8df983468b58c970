import { once } from "node:events";
import { connect as connectTcp } from "node:net";
import { Duplex } from "node:stream";
import { connect as connectTls } from "node:tls";
import * as net from "@pike/net";
import * as ssl from "@pike/ssl";
import { decodeClientHello } from "@pike/ssl/wire";
import { describe, expect, onTestFinished, test } from "vitest";
import { failureOf, modes } from "../../../test/support/modes.js";
import { scriptedPeer } from "../../../test/support/scripted-peer.js";
import { issue, localhost, reportingServer, root } from "./support.js";

/** Sends `data.bytes` bytes over TLS, and then ends as `data.ending` says. */
const ender = (socket, { require, data }) => {
  const secure = new (require("node:tls").TLSSocket)(socket, { isServer: true, ...data });
  secure
    .on("error", () => {})
    .once("data", () => {
      if (data.ending === "clean") secure.end(Buffer.alloc(data.bytes), () => secure.destroy());
      else secure.write(Buffer.alloc(data.bytes), () => socket.destroy());
    });
};
const trust = { ca: root.cert };

async function sizeOf(socket) {
  let size = 0;
  await socket.write("go");
  for await (const chunk of socket.chunks()) size += chunk.length;
  return size;
}

describe.each(modes)("$name", (mode) => {
  const connect = mode.pick(ssl.connect, ssl.connectSync);

  test.each([
    ["clean", "TLSv1.2", 5],
    ["clean", "TLSv1.3", 0],
    ["clean", "TLSv1.3", 5_000_000],
    ["cut", "TLSv1.2", 5],
    ["cut", "TLSv1.3", 0],
    ["cut", "TLSv1.3", 5_000_000],
  ])("tells a %s end of %s after %i bytes", async (ending, maxVersion, bytes) => {
    const { address } = await scriptedPeer(ender, { ...localhost, ending, maxVersion, bytes });
    const socket = await connect({ ...address, tls: trust });
    expect(socket.tls.ending).toBeUndefined();
    expect([await sizeOf(socket), socket.tls.ending]).toEqual([bytes, ending]);
    const strict = await connect({ ...address, tls: new ssl.Context({ ...trust, requireCleanClose: true }) });
    expect(await sizeOf(strict).catch((error) => error.code)).toBe(ending === "clean" ? bytes : "TLS_CUT");
  });

  test("a TLS 1.3 server's silent refusal of our certificate is an error", async () => {
    const server = await reportingServer({ ...localhost, ca: root.cert });
    const stranger = ssl.createCertificateSync({ names: ["stranger"] });
    const socket = await connect({ host: "127.0.0.1", port: server.port, tls: { ...trust, ...stranger } });
    expect((await failureOf(() => socket.readLine())).message).toMatch(/may have refused our certificate/);
  });

  test("a server may not renegotiate", async () => {
    const peer = await scriptedPeer((socket, { require, state, data }) => {
      const secure = new (require("node:tls").TLSSocket)(socket, { isServer: true, maxVersion: "TLSv1.2", ...data });
      secure.on("error", () => {}).on("_tlsError", (error) => ((state.code = error.code), socket.destroy()));
      secure.once("data", () => secure.renegotiate({}));
    }, localhost);
    await sizeOf(await connect({ ...peer.address, tls: trust })).catch(() => {});
    expect((await peer.state()).code).toBe("ERR_SSL_NO_RENEGOTIATION");
  });

  test("upgrades as a server that chooses by name, with part of the hello read already", async () => {
    const peer = await scriptedPeer((socket, { require, data }) => {
      require("node:tls")
        .connect({ socket, servername: "b.test", ...data })
        .on("error", () => {})
        .write("hello\n");
    }, trust);
    const socket = await mode.pick(net.connect, net.connectSync)(peer.address);
    const context = new ssl.Context({ certs: [localhost, issue({ names: ["b.test"] })] });
    await socket.startTls(context, { role: "server", head: await socket.readExactly(7) });
    expect([await socket.readLine(), socket.tls.servername]).toEqual(["hello", "b.test"]);
  });

  test("probe lists what a server accepts, in its order", async () => {
    const suites = [
      "TLS_AES_256_GCM_SHA384",
      "TLS_ECDHE_ECDSA_WITH_CHACHA20_POLY1305_SHA256",
      "TLS_ECDHE_ECDSA_WITH_AES_128_CBC_SHA",
    ];
    const { port } = await reportingServer({ ...localhost, suites, minVersion: "TLSv1.1", curves: ["P-256"] });
    expect(await mode.pick(ssl.probe, ssl.probeSync)({ host: "127.0.0.1", port })).toEqual([
      { version: "TLSv1.3", suites: [suites[0]] },
      { version: "TLSv1.2", suites: suites.slice(1) },
      { version: "TLSv1.1", suites: [suites[2]] },
    ]);
  });

  test("a peer that is not speaking TLS is named as such", async () => {
    const { address } = await scriptedPeer((socket) =>
      socket.once("data", () => socket.end("HTTP/1.1 400 Bad\r\n\r\n")),
    );
    for (const call of [connect, mode.pick(ssl.probe, ssl.probeSync)]) {
      expect(await failureOf(() => call(address))).toMatchObject({ code: "NOT_TLS" });
    }
  });
});

test.each(["clean", "cut"])("a %s end is also told on a stream that is no socket", async (ending) => {
  const { address } = await scriptedPeer(ender, { ...localhost, ending, bytes: 5 });
  const tcp = connectTcp(address);
  const socket = net.fromNodeStream(Duplex.from({ readable: tcp, writable: tcp }));
  await socket.startTls({ ...trust, servername: "localhost" });
  expect([await sizeOf(socket), socket.tls.ending]).toEqual([5, ending]);
  socket.destroy();
});

test("a server that chooses by name reports plain clients, and tells how the others end", async () => {
  const [errors, endings] = [[], []];
  const tls = new ssl.Context({ certs: [localhost, issue({ names: ["b.test"] })] });
  const server = await ssl.serve({ tls, onError: (error) => errors.push(error.code) }, async (socket) => {
    await socket.writeLine("hello");
    await socket.read();
    endings.push(socket.tls.ending);
  });
  onTestFinished(() => server.close());
  const address = { host: server.host, port: server.port };
  await once(connectTcp(address).end("GET / HTTP/1.1\r\n\r\n").resume(), "close");
  for (const [index, how] of ["close", "destroy"].entries()) {
    const socket = await ssl.connect({ ...address, tls: trust });
    await socket.readLine();
    await socket[how]();
    await expect.poll(() => endings.length).toBe(index + 1);
  }
  expect([errors, endings]).toEqual([["NOT_TLS"], ["clean", "cut"]]);
});

test("a router reads the name without ending TLS", async () => {
  const server = await net.serve({}, async (socket) => {
    let head = Buffer.alloc(0);
    while (!decodeClientHello(head)) head = Buffer.concat([head, await socket.readExactly(1)]);
    const { servername, alpn } = decodeClientHello(head);
    await socket.startTls(localhost, { head });
    await socket.write(`${servername} ${alpn}`);
  });
  onTestFinished(() => server.close());
  const client = connectTls({
    host: server.host,
    port: server.port,
    servername: "localhost",
    ALPNProtocols: ["a", "b"],
    ...trust,
  });
  expect(String(await client.toArray())).toBe("localhost a,b");
});
