import { createClient, createClientSync, decodeMessage, encodeMessage, parseZone } from "@pike/dns";
import packet from "dns-packet";
import { Resolver } from "node:dns/promises";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { EXAMPLE_ZONE, startBind } from "../peers/bind.mjs";
import { freePorts, launch } from "../peers/launch.mjs";
import { run, scratchFolder } from "../support/process.mjs";
import { rate } from "./harness/bench.mjs";

export const method = `The codecs work on replies with compressed names. The clients ask BIND (one thread, on loopback) for a different
name each time, so that no cache helps. Ours moves to a new random port after every 100 queries. The servers each run in a process of their own, with one thread, under dnsperf with
100 queries in flight, which asks for every name of the zone in a scattered order, again and again.`;

const origin = "example.test";
const zoneOf = (count) =>
  EXAMPLE_ZONE +
  Array.from({ length: count }, (_, i) => `h${i} A 10.${i >> 16}.${(i >> 8) & 255}.${i & 255}\n`).join("");

const REPLIES = {
  "one address": "www A 192.0.2.1",
  "a mixed reply": `www CNAME web\nweb A 192.0.2.1\nweb A 192.0.2.2\nweb AAAA 2001:db8::1\n@ MX 10 mail\n@ MX 20 backup
@ TXT "v=spf1 mx -all"\n@ NS ns1\n@ NS ns2\n@ SOA ns1 admin 1 2 3 4 5`,
};

async function startScript(body, zone) {
  const folder = scratchFolder("dns");
  const [port] = await freePorts(1);
  writeFileSync(join(folder.path, "zone"), zone);
  const script = `const port = ${port}, ready = () => console.log("ready"); ${body}`;
  return { ...(await launch(process.execPath, ["--eval", script], { folder, ready: /ready\n/ })), port };
}

const OURS = `const { parseZone, serve } = require(${JSON.stringify(fileURLToPath(import.meta.resolve("@pike/dns")))});
  serve({ port, records: parseZone(fs.readFileSync("zone"), { origin: "${origin}" }) }).then(ready);`;

// What node:dgram itself costs: it makes one system call and one Buffer for each datagram.
const ECHO = `const socket = dgram.createSocket("udp4").bind(port, "127.0.0.1", ready);
  socket.on("message", (bytes, from) => { bytes[2] |= 0x80; socket.send(bytes, from.port, from.address); });`;

/** A contender that starts its server on first use, and gives dnsperf's queries a second. */
function underLoad(bench, count, start) {
  let started;
  async function setUp() {
    const folder = scratchFolder("dnsperf");
    bench.use({ stop: folder.remove });
    const path = join(folder.path, "queries");
    writeFileSync(path, Array.from({ length: count }, (_, i) => `h${(i * 7919) % count}.${origin} A\n`).join(""));
    return { path, port: bench.use(await start(zoneOf(count))).port };
  }
  return async () => {
    const { path, port } = await (started ??= setUp());
    const { stdout } = await run("dnsperf", [
      "-s",
      "127.0.0.1",
      "-p",
      String(port),
      "-d",
      path,
      "-l",
      count > 1000 ? "2" : "1",
      "-t",
      "1",
    ]);
    if (!/NOERROR \d+ \(100\.00%\)/.test(stdout)) throw new Error(`Not every answer was good:\n${stdout}`);
    return Number(/Queries per second:\s+([\d.]+)/.exec(stdout)[1]);
  };
}

export default async function (bench) {
  for (const [title, zone] of Object.entries(REPLIES)) {
    const questions = [{ name: `www.${origin}`, type: "A" }];
    const bytes = Buffer.from(
      encodeMessage({ type: "response", questions, answers: parseZone(zone, { origin, ttl: 60 }) }),
    );
    await bench.compare(`Decode ${title}`, {
      unit: "messages/s",
      ours: rate(() => decodeMessage(bytes), { ms: 150 }),
      rivals: { "dns-packet": rate(() => packet.decode(bytes), { ms: 150 }) },
      target: 1.5,
    });
  }

  const bind = bench.use(await startBind({ zones: { [origin]: zoneOf(1000) } }));
  const servers = [`127.0.0.1:${bind.port}`];
  const [dns, blocking] = [createClient, createClientSync].map((create) => create({ servers, maxCacheBytes: 0 }));
  const resolver = new Resolver();
  resolver.setServers(servers);
  let count = 0;
  const nextName = () => `h${count++ % 1000}.${origin}`;
  const inFlight = (lanes, ask) => {
    const lane = async () => {
      for (let i = 0; i < 20; i++) await ask(nextName());
    };
    return rate(() => Promise.all(Array.from({ length: lanes }, lane)), { scale: 20 * lanes, ms: 100 });
  };
  for (const lanes of [1, 100]) {
    await bench.compare(`Client: look up addresses, ${lanes} in flight`, {
      unit: "queries/s",
      ours: inFlight(lanes, (name) => dns.hostToIps(name, { family: 4 })),
      rivals: { "node:dns": inFlight(lanes, (name) => resolver.resolve4(name)) },
      target: 1,
      rounds: 25,
    });
  }
  await bench.compare("Client: blocking, one at a time", {
    unit: "queries/s",
    ours: rate(() => blocking.hostToIps(nextName(), { family: 4 })),
    rivals: { "node:dns, async": inFlight(1, (name) => resolver.resolve4(name)) },
  });

  const [small, large] = [100, 100_000].map((size) => underLoad(bench, size, (zone) => startScript(OURS, zone)));
  const named = (size) => underLoad(bench, size, (zone) => startBind({ zones: { [origin]: zone } }));
  const load = { unit: "queries/s", rounds: 3 };
  await bench.compare("Server: 100 records", { ...load, ours: small, rivals: { BIND: named(100) }, target: 0.7 });
  await bench.compare("Server: 100,000 records", {
    ...load,
    ours: large,
    rivals: { BIND: named(100_000) },
    target: 0.7,
  });
  const echo = underLoad(bench, 100, (zone) => startScript(ECHO, zone));
  await bench.compare("Server: beside a bare echo", { ...load, ours: small, rivals: { "node:dgram": echo } });
  await bench.compare("Server: a large zone beside a small one", {
    ...load,
    ours: large,
    rivals: { "ours, 100 records": small },
  });
}
