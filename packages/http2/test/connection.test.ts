import { Context } from "@pike/hpack";
import { createSession, createSessionSync } from "@pike/http";
import { connect, connectSync, encodeFrame } from "@pike/http2";
import { describe, expect, onTestFinished, test } from "vitest";
import { failureOf, modes } from "../../../test/support/modes.js";
import { recite, scriptedPeer } from "../../../test/support/scripted-peer.js";
import { inThread } from "../../../test/support/thread.mjs";

const headers = (fields, more = {}) => {
  const fragment = new Context().encode(Object.entries(fields));
  return { type: "HEADERS", streamId: 1, fragment, endHeaders: true, ...more };
};
const data = (length, endStream = false) => ({ type: "DATA", streamId: 1, data: new Uint8Array(length), endStream });
const ok = headers({ ":status": "200" });
const continuation = { type: "CONTINUATION", streamId: 1, fragment: new Uint8Array(0) };

/** Answers a request for `/n` with `scripts[n]`, and notes the frames that it gets. */
function scriptedServer(scripts) {
  const wires = scripts.map((frames) => Buffer.concat(frames.map(encodeFrame)));
  return scriptedPeer(
    (socket, { require, state, data }) => {
      const { decodeFrame, encodeFrame, PREFACE } = require("@pike/http2");
      const reader = new (require("@pike/buffer").ByteReader)();
      const context = new (require("@pike/hpack").Context)();
      socket.write(encodeFrame({ type: "SETTINGS", streamId: 0, settings: [] }));
      socket.on("data", (bytes) => {
        if (reader.push(bytes).offset === 0) reader.skip(PREFACE.length);
        for (let frame; (frame = decodeFrame(reader));) {
          (state.frames ??= []).push(`${frame.type} ${frame.errorCode ?? frame.isAck}`);
          if (frame.type === "PING" && !frame.isAck) socket.write(encodeFrame({ ...frame, isAck: true }));
          if (frame.type === "HEADERS") socket.write(data.wires[context.decode(frame.fragment)[3]?.[1].slice(1) ?? 0]);
        }
      });
    },
    { wires },
  );
}

describe.each(modes)("$name", (mode) => {
  const open = (address, options) => mode.pick(connect, connectSync)({ ...address, ...options });

  test("a bad response is a typed error, and the connection takes no more requests", async () => {
    const cases = [
      ["BAD_LENGTH", headers({ ":status": "200", "content-length": "3" }), data(2, true)],
      ["BAD_LENGTH", headers({ ":status": "200", "content-length": "1" }), data(2)],
      ["BAD_STATUS", headers({ a: "b" })],
      ["BAD_HEADER", headers({ ":status": "200", a: "b\r\n" })],
      ["BAD_HEADER", headers({ ":status": "200", "transfer-encoding": "chunked" })],
      ["PROTOCOL_ERROR", data(1)],
      ["PROTOCOL_ERROR", { ...ok, streamId: 5 }],
      ["PROTOCOL_ERROR", { ...ok, endHeaders: false }, data(1)],
      ["PROTOCOL_ERROR", { type: "PUSH_PROMISE", streamId: 1, promisedStreamId: 2, fragment: ok.fragment }],
      ["PROTOCOL_ERROR", { type: "SETTINGS", streamId: 0, settings: [[5, 1]] }],
      ["COMPRESSION_ERROR", { ...ok, fragment: Uint8Array.of(0xff) }],
      ["FRAME_SIZE_ERROR", ok, data(16_385)],
      ["FLOW_CONTROL_ERROR", { type: "WINDOW_UPDATE", streamId: 0, increment: 2 ** 31 - 1 }],
      ["LIMIT_EXCEEDED", headers({ ":status": "200", a: "b".repeat(2000) })],
      ["LIMIT_EXCEEDED", { ...ok, endHeaders: false }, ...Array(200).fill(continuation)],
      ["REFUSED_STREAM", { type: "GOAWAY", streamId: 0, lastStreamId: 0, errorCode: 0 }],
    ];
    const peer = await scriptedServer(cases.map(([, ...frames]) => frames));
    for (const [i, [code]] of cases.entries()) {
      const connection = await open(peer.address, { maxHeaderBytes: 1000 });
      expect((await failureOf(() => connection.request("GET", `/${i}`))).code, `case ${i}`).toBe(code);
      expect((await failureOf(() => connection.request("GET", "/0"))).code).toBe("CLOSED");
      await connection.close();
    }
    await expect.poll(peer.openSockets).toBe(0);
  });

  test("a tunnel is not held to a Content-Length", async () => {
    const peer = await scriptedServer([[headers({ ":status": "200", "content-length": "0" }), data(5, true)]]);
    const connection = await open(peer.address);
    expect((await connection.request("CONNECT", "a.test:1")).body).toHaveLength(5);
    await connection.close();
  });

  test("an upload goes on after a congestion that other frames caused", async () => {
    // It reads nothing for a while after the PING, and never sends a WINDOW_UPDATE that would wake the upload.
    const peer = await scriptedPeer((socket, { require }) => {
      const { decodeFrame, encodeFrame, PREFACE } = require("@pike/http2");
      const reader = new (require("@pike/buffer").ByteReader)();
      const send = (frame) => socket.write(encodeFrame(frame));
      send({ type: "SETTINGS", streamId: 0, settings: [] });
      socket.on("data", (bytes) => {
        if (reader.push(bytes).offset === 0) reader.skip(PREFACE.length);
        for (let frame; (frame = decodeFrame(reader));) {
          if (frame.type === "PING") send({ ...frame, isAck: true });
          if (frame.type === "PING") setTimeout((paused) => paused.resume(), 300, socket.pause());
          if (frame.type !== "DATA") continue;
          send({ type: "HEADERS", streamId: 1, fragment: Uint8Array.of(0x88), endHeaders: true, endStream: true });
        }
      });
    });
    const connection = await open(peer.address);
    onTestFinished(() => connection.destroy());
    const options = { headers: { a: "~".repeat(8 * 1024 * 1024) }, body: "x", timeout: 25_000 };
    expect((await connection.request("POST", "/", options)).status).toBe(200);
  });

  test("after a whole response, a write that is lost fails unless the server wanted no more", async () => {
    const whole = { ...ok, endStream: true };
    const reset = (errorCode) => ({ type: "RST_STREAM", streamId: 1, errorCode });
    const peer = await scriptedServer([[whole, reset(0)], [whole, reset(2)], [whole]]);
    async function answered(path) {
      const connection = await open(peer.address);
      onTestFinished(() => connection.destroy());
      const stream = await connection.open("POST", path);
      await connection.ping();
      if (path === "/2") connection.destroy();
      return stream;
    }
    const declined = await answered("/0");
    await declined.write("x");
    await declined.end();
    for (const [path, code] of Object.entries({ "/1": "STREAM_RESET", "/2": "CLOSED" })) {
      const stream = await answered(path);
      expect((await failureOf(() => stream.write("x"))).code).toBe(code);
      expect((await failureOf(() => stream.end())).code).toBe(code);
      expect((await stream.response()).status).toBe(200);
    }
  });

  test.each(["http2", "http"])("@pike/%s: an early 2xx counts only if the upload ends or is declined", async (name) => {
    const answer = (status) => headers({ ":status": status }, { endStream: true });
    const reset = (errorCode) => ({ type: "RST_STREAM", streamId: 1, errorCode });
    const scripts = [[answer("200"), reset(0)], [answer("413")], [answer("200"), reset(2)], [answer("200")]];
    const peer = await scriptedServer(scripts);
    // The script never opens a window, so the upload stops at 64 KiB.
    const body = new Uint8Array(100_000);
    async function post(path, timeout) {
      if (name === "http") {
        const session = mode.pick(createSession, createSessionSync)({ httpVersion: "2" });
        onTestFinished(() => session.close());
        return session.postUrl(`http://127.0.0.1:${peer.port}${path}`, { body, idleTimeout: timeout });
      }
      const connection = await open(peer.address);
      onTestFinished(() => connection.destroy());
      return connection.request("POST", path, { body, timeout });
    }
    expect([(await post("/0")).status, (await post("/1")).status]).toEqual([200, 413]);
    expect(await failureOf(() => post("/2"))).toMatchObject({ code: "STREAM_RESET", peerCode: "INTERNAL_ERROR" });
    expect(await failureOf(() => post("/3", 1000))).toMatchObject({ code: "TIMEOUT", phase: "upload" });
  });

  test("a server may not overrun a stream's window", async () => {
    const peer = await scriptedServer([[ok, ...Array(5).fill(data(16_384))]]);
    const connection = await open(peer.address, { windowBytes: 65_535 });
    await connection.open("GET", "/0");
    await connection.ping();
    await expect.poll(async () => (await peer.state()).frames).toContain("RST_STREAM 3");
    connection.destroy();
  });

  test("PING is answered, GOAWAY lets a request finish, and a timeout or reset ends only its stream", async () => {
    const ping = { type: "PING", streamId: 0, data: new Uint8Array(8) };
    const unknown = { type: "UNKNOWN", streamId: 0, typeCode: 99, flags: 0, payload: new Uint8Array(1) };
    const goaway = { type: "GOAWAY", streamId: 0, lastStreamId: 5, errorCode: 0 };
    const last = [
      headers({ ":status": "103" }),
      { ...ok, endHeaders: false },
      { ...continuation, endHeaders: true },
      data(2, true),
    ];
    const peer = await scriptedServer([
      [],
      [{ type: "RST_STREAM", streamId: 3, errorCode: 2 }],
      [ping, unknown, goaway, ok, ...last.map((frame) => ({ ...frame, streamId: 5 }))],
    ]);
    const connection = await open(peer.address);
    expect((await failureOf(() => connection.request("GET", "/0", { timeout: 50 }))).phase).toBe("headers");
    expect(await failureOf(() => connection.request("GET", "/1"))).toMatchObject({ peerCode: "INTERNAL_ERROR" });
    expect(await connection.request("GET", "/2")).toMatchObject({ status: 200, body: new Uint8Array(2) });
    await connection.close();
    const expected = expect.arrayContaining(["SETTINGS true", "RST_STREAM 8", "PING true", "GOAWAY 0"]);
    await expect.poll(async () => (await peer.state()).frames).toEqual(expected);
  });

  test("a stream flows both ways with node:http2, trailers included", async () => {
    const server = await inThread(async (require) => {
      const server = require("node:http2").createServer();
      server.on("stream", (stream) => {
        stream.respond({}, { waitForTrailers: true });
        stream.on("trailers", (got) => stream.on("wantTrailers", () => stream.sendTrailers({ sum: got.sum })));
        stream.pipe(stream);
      });
      await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
      return { port: server.address().port, close: () => new Promise((resolve) => server.close(resolve)) };
    });
    // Closed first, since Node aborts if a thread is ended while node:http2 is reading in it.
    onTestFinished(() => server.close().then(server.stop));
    const connection = await open({ host: "127.0.0.1", port: server.port });
    onTestFinished(() => connection.destroy());
    expect(await failureOf(() => connection.open("GET", "/", { headers: { a: "\n" } }))).toBeInstanceOf(TypeError);
    const stream = await connection.open("POST", "/");
    const chunks = stream.chunks();
    for (const word of ["one", "two"]) {
      await stream.write(word);
      expect(Buffer.from((await chunks.next()).value).toString()).toBe(word);
    }
    await stream.end({ Sum: "7" });
    expect((await chunks.next()).done).toBe(true);
    expect(stream.trailers[0].slice(0, 2)).toEqual(["sum", "7"]);
    await connection.close();
  });

  test("a server that speaks only HTTP/1 is named as such", async () => {
    const peer = await scriptedPeer(recite, { text: "HTTP/1.1 400 Bad Request\r\n\r\n" });
    expect((await failureOf(() => open(peer.address))).code).toBe("NOT_HTTP2");
  });
});
