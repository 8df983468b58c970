// `npm run soak -- [--seconds=30] [name…]` holds each server of servers/ under 1,000 connections, some slow and some
// abusive, and fails if it crashes, fails an honest client, or grows.
//
// servers/<name>.mjs exports:
//   start()            starts the server, in a process of its own, and gives `{ port }`
//   converse(address)  one honest dialogue on a new connection, which throws on a wrong answer
//   opening            the start of a valid request, for the slow and abusive clients to work from
//   transports         "tcp", "udp" or both; by default ["tcp"]
import { fork } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { setTimeout as delay } from "node:timers/promises";
import { parseArgs } from "node:util";
import { misbehave } from "./bad-clients.mjs";

const HONEST_CLIENTS = 50;
const BAD_CLIENTS = 950;
const SAMPLES = 10;
// Retained memory after a collection wavers with what is in flight. A leak of 1 kB a connection shows well above this.
const MAX_GROWTH_MB = 10;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { seconds: { type: "string", default: "30" }, host: { type: "string" } },
});

if (values.host) await host(values.host);
else await soakAll();

async function host(name) {
  const { port } = await (await import(`./servers/${name}.mjs`)).start();
  process.on("disconnect", () => process.exit());
  process.on("message", async () => {
    globalThis.gc();
    await delay(20); // Buffers are freed a moment after the collection.
    const { heapUsed, external, rss } = process.memoryUsage();
    process.send({ retained: (heapUsed + external) / 1e6, rss: rss / 1e6 });
  });
  process.send(port);
}

async function soakAll() {
  const all = readdirSync(new URL("servers", import.meta.url)).map((file) => file.replace(".mjs", ""));
  const rows = {};
  for (const name of positionals.length > 0 ? positionals : all) rows[name] = await soak(name);
  console.table(rows);
  if (Object.values(rows).some(({ verdict }) => verdict !== "ok")) process.exitCode = 1;
}

async function soak(name) {
  const server = await import(`./servers/${name}.mjs`);
  const child = fork(new URL(import.meta.url), [`--host=${name}`], { execArgv: ["--expose-gc"] });
  const crashed = once(child, "exit").then(([status]) => Promise.reject(new Error(`${name} exited with ${status}`)));
  const answer = async () => (await Promise.race([once(child, "message"), crashed]))[0];
  const address = { host: "127.0.0.1", port: await answer() };

  const ending = new AbortController();
  const counts = { dialogues: 0, errors: 0, badConnections: 0 };
  const honest = async () => {
    while (!ending.signal.aborted) {
      try {
        await server.converse(address);
        counts.dialogues++;
      } catch (error) {
        if (counts.errors++ === 0) console.error(error);
      }
      await delay(50);
    }
  };
  const bad = async (index) => {
    for (await delay(index); !ending.signal.aborted; counts.badConnections++) {
      await misbehave(index, server, address, ending.signal);
    }
  };
  const clients = [
    ...Array.from({ length: HONEST_CLIENTS }, honest),
    ...Array.from({ length: BAD_CLIENTS }, (_, i) => bad(i)),
  ];

  const samples = [];
  try {
    while (samples.length < SAMPLES) {
      await delay((Number(values.seconds) * 1000) / SAMPLES);
      child.send("measure");
      samples.push(await answer());
    }
  } finally {
    ending.abort();
    await Promise.all(clients);
    crashed.catch(() => {});
    child.kill();
  }

  const floor = (from, to) => Math.min(...samples.slice(from, to).map(({ retained }) => retained));
  const [early, late] = [floor(2, 5), floor(7, 10)];
  const isFlat = late - early < MAX_GROWTH_MB;
  return {
    ...counts,
    "early MB": Math.round(early),
    "late MB": Math.round(late),
    "peak RSS MB": Math.round(Math.max(...samples.map(({ rss }) => rss))),
    verdict: counts.errors > 0 || counts.dialogues === 0 ? "errors" : isFlat ? "ok" : "grows",
  };
}
