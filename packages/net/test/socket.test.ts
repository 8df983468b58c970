import { toText } from "@pike/buffer";
import { LimitError, NetworkError, TimeoutError } from "@pike/core";
import * as net from "@pike/net";
import { createHash, randomBytes } from "node:crypto";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { freePorts } from "../../../test/peers/launch.mjs";
import { collect, failureOf, modes } from "../../../test/support/modes.js";
import { scratchFolder } from "../../../test/support/process.mjs";
import { echo, recite, scriptedPeer } from "../../../test/support/scripted-peer.js";

describe.each(modes)("$name", (mode) => {
  const connect = mode.pick(net.connect, net.connectSync);
  const hearing = async (text, drip = 0) => connect((await scriptedPeer(recite, { text, drip })).address);

  test("bytes, views with an offset and text arrive unchanged", async () => {
    const { address } = await scriptedPeer(echo);
    const socket = await connect(address);
    expect(socket.remote).toEqual(address);
    await socket.write(Uint8Array.of(0, 0x89, 0x50, 0x4e, 0x47, 0).subarray(1, 5));
    await socket.writeLine("åäö");
    expect(await socket.readExactly(4)).toStrictEqual(Uint8Array.of(0x89, 0x50, 0x4e, 0x47));
    expect(await socket.readLine()).toBe("åäö");
    await socket.close();
    await socket.close();
    expect(await failureOf(() => socket.read())).toMatchObject({ code: "CLOSED" });
    expect(await failureOf(() => socket.write("x"))).toMatchObject({ code: "CLOSED" });
  });

  test("a Unix socket", async () => {
    const folder = scratchFolder("unix");
    onTestFinished(folder.remove);
    const path = join(folder.path, "socket");
    await scriptedPeer(recite, { path, text: "hi\n" });
    const socket = await connect({ path });
    expect([await socket.readLine(), socket.remote]).toEqual(["hi", { host: path, port: 0 }]);
  });

  test("after a half-close the answer still comes, and a written buffer may be reused", async () => {
    const peer = await scriptedPeer((socket, { require }) => {
      const hash = require("node:crypto").createHash("sha256");
      setTimeout(() => socket.on("data", (bytes) => hash.update(bytes)), 100);
      socket.on("end", () => socket.end(`${hash.digest("hex")}\n`));
    });
    const socket = await connect(peer.address);
    const [hash, buffer] = [createHash("sha256"), new Uint8Array(1_500_000)];
    for (let i = 0; i < 10; i++) {
      buffer.set(randomBytes(buffer.length));
      hash.update(buffer);
      await socket.write(buffer);
    }
    await socket.end();
    expect(await collect(socket.lines())).toEqual([hash.digest("hex")]);
  });

  test("it can write after the peer has ended", async () => {
    const peer = await scriptedPeer((socket, { state }) =>
      socket.end().on("data", (bytes) => (state.got = `${bytes}`)),
    );
    const socket = await connect(peer.address);
    expect(await socket.read()).toBeNull();
    await socket.write("late");
    await expect.poll(peer.state).toEqual({ got: "late" });
  });

  describe.each([0, 1])("framing, with drip %i", (drip) => {
    test("lines end in LF or CRLF, and an end inside one is an error that loses nothing", async () => {
      const socket = await hearing("a\r\n\nb\nrest", drip);
      expect([await socket.readLine(), await socket.readLine(), await socket.readLine()]).toEqual(["a", "", "b"]);
      expect(await failureOf(() => socket.readLine())).toMatchObject({ code: "CONNECTION_CLOSED" });
      expect(toText(await socket.read())).toBe("rest");
    });

    test("a line may be exactly as long as its limit", async () => {
      const socket = await hearing("abc\r\nabcd\n", drip);
      expect(await socket.readLine({ maxLineBytes: 3 })).toBe("abc");
      expect(await failureOf(() => socket.readLine({ maxLineBytes: 3 }))).toBeInstanceOf(LimitError);
    });

    test("dot blocks, replies and literals", async () => {
      const socket = await hearing(
        "..a\r\nb\n.\nc\r\n.\r\n.\r\n250-x\r\n250\r\nA {3}\r\n\xff\r\n B {0+}\r\n\r\n",
        drip,
      );
      expect(toText(await socket.readDotBlock())).toBe(".a\r\nb\n.\nc\r\n");
      expect(await socket.readDotBlock()).toHaveLength(0);
      expect(await socket.readReply()).toEqual({ code: 250, lines: ["x", ""] });
      expect(await socket.readWithLiterals()).toEqual(["A ", Uint8Array.of(255, 13, 10), " B ", new Uint8Array(), ""]);
      expect(await socket.readWithLiterals()).toBeNull();
    });
  });

  test("what the framing writes", async () => {
    const socket = await connect((await scriptedPeer(echo)).address);
    await socket.writeDotBlock("a\n.b");
    await socket.writeReply(250, "one\r\n550 two");
    expect(await failureOf(() => socket.writeLine("a\r\nb"))).toBeInstanceOf(TypeError);
    await socket.end();
    const text = (await collect(socket.chunks())).map((chunk) => toText(chunk)).join("");
    expect(text).toBe("a\r\n..b\r\n.\r\n250-one\r\n250 550 two\r\n");
  });

  test.each([
    ["readReply", "250-a\r\n550 b\r\n", "BAD_REPLY"],
    ["readReply", "250-a\r\n", "CONNECTION_CLOSED"],
    ["readDotBlock", "a\r\n.", "CONNECTION_CLOSED"],
    ["readWithLiterals", "A {1}\r\nx", "CONNECTION_CLOSED"],
    ["readWithLiterals", "A {99999999999}\r\n", "LIMIT_EXCEEDED"],
  ])("%s of %j fails with %s", async (method, text, code) => {
    const socket = await hearing(text);
    expect(await failureOf(() => socket[method]())).toMatchObject({ code });
  });

  describe("a bad peer", () => {
    test("refuses", async () => {
      const [port] = await freePorts(1);
      const error = await failureOf(() => connect({ host: "127.0.0.1", port }));
      expect(error).toBeInstanceOf(NetworkError);
      expect(error).toMatchObject({ code: "ECONNREFUSED", message: expect.stringContaining(`127.0.0.1:${port}`) });
    });

    test("is silent, and its late answer is not lost", async () => {
      const peer = await scriptedPeer((socket) => socket.on("data", () => socket.write("late\n")));
      const socket = await connect(peer.address);
      expect(await failureOf(() => socket.readLine({ timeout: 30 }))).toBeInstanceOf(TimeoutError);
      await socket.write("now");
      expect(await socket.readLine()).toBe("late");
      await socket.close();
      await expect.poll(peer.openSockets).toBe(0);
    });

    test("is silent in the handshake", async () => {
      const peer = await scriptedPeer((socket) => socket.resume());
      const error = await failureOf(() => connect({ ...peer.address, tls: true, timeout: 1000 }));
      expect(error).toMatchObject({ code: "TIMEOUT", phase: "tls" });
      await expect.poll(peer.openSockets).toBe(0);
    });

    test("resets", async () => {
      const peer = await scriptedPeer((socket) => socket.on("data", () => socket.resetAndDestroy()));
      const socket = await connect(peer.address);
      await socket.write("x");
      expect(await failureOf(() => socket.read())).toMatchObject({ name: "NetworkError", code: "ECONNRESET" });
    });

    test("drips, which does not extend the deadline", async () => {
      const socket = await hearing("x".repeat(10_000), 5);
      expect(await failureOf(() => socket.readLine({ timeout: 100 }))).toBeInstanceOf(TimeoutError);
    });

    test("never stops sending, and is held back", async () => {
      const peer = await scriptedPeer((socket, { state }) => {
        const chunk = Buffer.alloc(65_536, "x");
        const pour = () => {
          do state.sent = (state.sent ?? 0) + chunk.length;
          while (socket.write(chunk));
        };
        socket.on("drain", pour).resume();
        pour();
      });
      const socket = await connect(peer.address);
      expect(await failureOf(() => socket.readLine())).toMatchObject({ limit: "maxLineBytes" });
      // Another call keeps the events flowing, in either mode, while nobody reads this socket.
      const other = await connect((await scriptedPeer(echo)).address);
      await failureOf(() => other.read({ timeout: 500 }));
      expect((await peer.state()).sent).toBeLessThan(32e6);
      expect(await failureOf(() => socket.readDotBlock({ maxBytes: 40e6 }))).toBeInstanceOf(LimitError);
      await expect.poll(peer.openSockets).toBe(0);
    });

    test("never reads", async () => {
      const socket = await connect((await scriptedPeer(() => {})).address);
      expect(await failureOf(() => socket.write(new Uint8Array(64e6), { timeout: 300 }))).toBeInstanceOf(TimeoutError);
      expect(await failureOf(() => socket.read())).toMatchObject({ code: "CLOSED" });
    });
  });

  test("an aborted signal gives its reason", async () => {
    const reason = new Error("enough");
    expect(await failureOf(() => connect({ port: 1, signal: AbortSignal.abort(reason) }))).toBe(reason);
  });

  test.each([{ port: 0 }, { port: "80" }, {}, { port: 1, timeout: 0 }])("%j is a RangeError", async (options) => {
    expect(await failureOf(() => connect(options))).toBeInstanceOf(RangeError);
  });

  describe("names", () => {
    const resolverOf = (table) => ({ hostToIps: (_host, { family }) => table[family] ?? [] });

    test("localhost, from the hosts file", async () => {
      const { port } = await scriptedPeer(echo);
      expect((await connect({ host: "localhost", port })).remote.host).toBe("127.0.0.1");
    });

    test("addresses that refuse are passed over", async () => {
      const { port } = await scriptedPeer(echo);
      const resolver = resolverOf({ 6: ["::1"], 4: ["127.0.0.2", "127.0.0.1"] });
      expect((await connect({ host: "a.test", port, resolver })).remote.host).toBe("127.0.0.1");
    });

    test("if all fail, the error names each", async () => {
      const [port] = await freePorts(1);
      const resolver = resolverOf({ 4: ["127.0.0.2", "127.0.0.3"] });
      const error = await failureOf(() => connect({ host: "a.test", port, resolver }));
      expect(error).toMatchObject({ code: "ECONNREFUSED", message: expect.stringMatching(/a\.test.*0\.2.*0\.3/) });
      const none = await failureOf(() => connect({ host: "a.test", port, resolver: resolverOf({}) }));
      expect(none.code).toBe("ENOTFOUND");
    });
  });

  test("UDP", async () => {
    const openUdp = mode.pick(net.openUdp, net.openUdpSync);
    const [a, b] = [await openUdp({ host: "127.0.0.1" }), await openUdp({ host: "127.0.0.1" })];
    await a.send("ping", { host: "localhost", port: b.local.port });
    expect(await b.receive()).toStrictEqual({ bytes: Uint8Array.of(112, 105, 110, 103), ...a.local });
    expect(await failureOf(() => a.receive({ timeout: 20 }))).toBeInstanceOf(TimeoutError);
    expect(await failureOf(() => a.send(new Uint8Array(65_530), b.local))).toMatchObject({ code: "EMSGSIZE" });
    expect(await failureOf(() => openUdp(a.local))).toMatchObject({ code: "EADDRINUSE" });
    for (const socket of [a, b]) socket.close();
    expect(await failureOf(() => a.receive())).toMatchObject({ code: "CLOSED" });
  });
});

test("a signal ends a read that is waiting", async () => {
  const socket = await net.connect((await scriptedPeer(echo)).address);
  await expect(socket.read({ signal: AbortSignal.timeout(10) })).rejects.toHaveProperty("name", "TimeoutError");
});

test("reads that overlap are served in order", async () => {
  const socket = await net.connect((await scriptedPeer(recite, { text: "a\nbbc\n", drip: 1 })).address);
  const results = await Promise.all([socket.readLine(), socket.readExactly(2), socket.readLine(), socket.read()]);
  expect(results).toEqual(["a", Uint8Array.of(98, 98), "c", null]);
});
