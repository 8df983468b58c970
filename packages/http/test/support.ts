import { createSession, createSessionSync } from "@pike/http";
import { onTestFinished } from "vitest";
import { scratchFolder } from "../../../test/support/process.mjs";
import { scriptedPeer } from "../../../test/support/scripted-peer.js";
import { inThread } from "../../../test/support/thread.mjs";

export function open(mode, options = {}) {
  const session = mode.pick(createSession, createSessionSync)(options);
  onTestFinished(() => session.close());
  return session;
}

export function tempFolder() {
  const folder = scratchFolder("http");
  onTestFinished(folder.remove);
  return folder.path;
}

/**
 * Answers the requests, on whatever connection, with `replies` in turn; the last one repeats. A reply is raw text, or
 * `{ text, then }`, where `then` is "end", "reset", "flood" or "drip". `state()` has the requests and connections.
 */
export async function rawServer(...replies) {
  const peer = await scriptedPeer(
    (socket, { state, data }) => {
      state.connections = (state.connections ?? 0) + 1;
      socket.on("end", () => socket.end());
      socket.on("data", async (bytes) => {
        if (!/^[A-Z]+ \S+ HTTP\/1\.1\r\n/.test(bytes.toString("latin1"))) return;
        const count = (state.requests ??= []).push(bytes.toString("latin1"));
        const reply = data.replies[Math.min(count, data.replies.length) - 1];
        const { text = "", then, filler = "x" } = typeof reply === "string" ? { text: reply } : reply;
        socket.write(text, "latin1");
        if (then === "end") socket.end();
        if (then === "reset") socket.resetAndDestroy();
        while ((then === "flood" || then === "drip") && socket.writable) {
          await new Promise((resolve) => socket.write(then === "drip" ? filler : filler.repeat(10_000), resolve));
          if (then === "drip") await new Promise((resolve) => setTimeout(resolve, 10));
        }
      });
    },
    { replies },
  );
  return { ...peer, url: `http://127.0.0.1:${peer.port}` };
}

export const reply = (status, headers = "", body = "") =>
  `HTTP/1.1 ${status} X\r\n${headers && `${headers}\r\n`}Content-Length: ${body.length}\r\n\r\n${body}`;

/** Our own server in another thread. `makeHandler(server, data)` is sent as text. */
export async function threadServer(makeHandler, options = {}, data = {}) {
  const peer = await inThread(
    async (require, source, options, data) => {
      const server = require("@pike/http/server");
      const { port, close } = await server.serve(options, (0, eval)(`(${source})`)(server, data));
      return { port, close };
    },
    String(makeHandler),
    options,
    data,
  );
  // Closed first, since Node aborts if a thread is ended while node:http2 is reading in it.
  onTestFinished(() => peer.close({ timeout: 0 }).then(peer.stop));
  return { ...peer, url: `${options.tls ? "https" : "http"}://127.0.0.1:${peer.port}` };
}

/** Describes each request. `?to=` redirects, with `?status=`; `?cookie=` sets one. */
export const mirror = () => async (request) => {
  const { method, url, headers, query } = request;
  const own = { location: query.get("to"), "set-cookie": query.getAll("cookie") };
  const json = { method, url, headers, body: await request.text(), port: request.remote.port };
  return { status: Number(query.get("status") ?? (own.location ? 302 : 200)), headers: own, json };
};
