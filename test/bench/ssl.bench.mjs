import { randomBytes } from "node:crypto";
import { once } from "node:events";
import * as tls from "node:tls";
import { connect, connectSync, Context, createCertificateSync } from "@pike/ssl";
import { inThread } from "../support/thread.mjs";
import { rate, timeOf } from "./harness/bench.mjs";

export const method =
  "TLS 1.3 on loopback with a verified P-256 certificate, one connection at a time, and the server in another thread. " +
  "A handshake is a connection, one byte each way, and a close. Bare node:tls reuses one `SecureContext` and has Nagle's " +
  "algorithm off. The client rows use a bare server, and the server rows a bare client.";

const BULK_BYTES = 32 * 1024 * 1024;
// Many short rounds, since the machine's speed drifts by more than the contenders differ.
const ROUNDS = 25;
const CHUNK = randomBytes(64 * 1024);

/** Both servers answer "p" with a byte, "d" with a download, and "u" with a byte once the upload is in. */
async function startServers(require, pair, bulkBytes) {
  const { Context, serve } = require("@pike/ssl");
  const { once } = require("node:events");
  const chunk = Buffer.alloc(64 * 1024);
  const bare = require("node:tls").createServer({ ...pair, noDelay: true }, (socket) => {
    socket
      .on("error", () => {})
      .once("data", async (first) => {
        let received = first.length;
        if (first[0] === 0x70) return socket.write("!");
        if (first[0] === 0x75)
          return socket.on("data", ({ length }) => (received += length) > bulkBytes && socket.write("!"));
        for (let sent = 0; sent < bulkBytes; sent += chunk.length)
          if (!socket.write(chunk)) await once(socket, "drain");
        socket.end();
      });
  });
  await once(bare.listen(0, "127.0.0.1"), "listening");
  const ours = await serve({ tls: new Context(pair) }, async (socket) => {
    const [command] = await socket.readExactly(1);
    if (command === 0x70) return socket.write("!").then(() => socket.read());
    for (let sent = 0; sent < bulkBytes; sent += chunk.length) await socket.write(chunk);
  });
  return { barePort: bare.address().port, ourPort: ours.port };
}

function bareClient(ca, ciphers) {
  const secureContext = tls.createSecureContext({ ca, ciphers });
  let session;
  async function open(port, command, resumes) {
    const socket = tls.connect({ host: "127.0.0.1", port, secureContext, session: resumes ? session : undefined });
    if (resumes) socket.on("session", (latest) => (session = latest));
    await once(socket.setNoDelay(), "secureConnect");
    socket.write(command);
    return socket;
  }
  return {
    async handshake(port, resumes) {
      const socket = await open(port, "p", resumes);
      await once(socket, "data");
      socket.end();
    },
    async download(port) {
      await once(
        (await open(port, "d")).on("data", () => {}),
        "end",
      );
    },
    async upload(port) {
      const socket = await open(port, "u");
      const answered = once(socket, "data");
      for (let sent = 0; sent < BULK_BYTES; sent += CHUNK.length) if (!socket.write(CHUNK)) await once(socket, "drain");
      await answered;
      socket.end();
    },
  };
}

/** Awaiting a blocking call's plain value costs a microtask, so one text serves both modes. */
function ourClient(dial, ca) {
  const [fresh, resuming] = [new Context({ ca, maxSessions: 0 }), new Context({ ca })];
  async function open(port, command, resumes) {
    const socket = await dial({ host: "127.0.0.1", port, tls: resumes ? resuming : fresh });
    await socket.write(command);
    return socket;
  }
  return {
    async handshake(port, resumes) {
      const socket = await open(port, "p", resumes);
      await socket.read();
      await socket.close();
    },
    async download(port) {
      const socket = await open(port, "d");
      while (await socket.read());
      await socket.close();
    },
    async upload(port) {
      const socket = await open(port, "u");
      for (let sent = 0; sent < BULK_BYTES; sent += CHUNK.length) await socket.write(CHUNK);
      await socket.read();
      await socket.close();
    },
  };
}

const throughput = (job) => async () => BULK_BYTES / 1000 / (await timeOf(job));
const JOBS = [
  ["Full handshakes", "/s", (client, port) => rate(() => client.handshake(port, false), { ms: 100 })],
  ["Resumed handshakes", "/s", (client, port) => rate(() => client.handshake(port, true), { ms: 100 })],
  ["Download", "MB/s", (client, port) => throughput(() => client.download(port))],
  ["Upload", "MB/s", (client, port) => throughput(() => client.upload(port))],
];

export default async function (bench) {
  const pair = createCertificateSync({ names: ["127.0.0.1"] });
  const { barePort, ourPort } = bench.use(await inThread(startServers, pair, BULK_BYTES));
  const bare = bareClient(pair.cert);
  for (const [mode, dial, target] of [
    ["async", connect, 0.9],
    ["blocking", connectSync, 0.6],
  ]) {
    const ours = ourClient(dial, pair.cert);
    // A round has too few handshakes for the compiler to warm up in.
    for (let count = 0; count < 200; count++)
      for (const client of [ours, bare]) await client.handshake(barePort, count % 2 === 1);
    for (const [title, unit, job] of JOBS) {
      const rivals = { "node:tls": job(bare, barePort) };
      await bench.compare(`${title}, ${mode}`, { unit, target, rounds: ROUNDS, ours: job(ours, barePort), rivals });
    }
  }
  // One suite, since the two servers would choose differently.
  const [toOurs, toBare] = [0, 1].map(() => bareClient(pair.cert, "TLS_AES_256_GCM_SHA384"));
  for (const [title, unit, job] of JOBS.slice(0, 3)) {
    const rivals = { "node:tls": job(toBare, barePort) };
    await bench.compare(`${title}, server`, { unit, target: 0.9, rounds: ROUNDS, ours: job(toOurs, ourPort), rivals });
  }
}
