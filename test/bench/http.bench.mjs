import { createSession, getUrl, getUrlSync } from "@pike/http";
import { connect as connectHttp2 } from "node:http2";
import { request } from "undici";
import { startNginx } from "../peers/nginx.mjs";
import { run } from "../support/process.mjs";
import { inThread } from "../support/thread.mjs";
import { peakMemoryOf, rate } from "./harness/bench.mjs";

export const method =
  "The clients fetch a 1 KB file from nginx on loopback and read the whole body; HTTP/2 is over TLS, on one connection. " +
  "The servers answer a small JSON object to h2load, which keeps 50 HTTP/1.1 connections busy. Memory is the peak " +
  "resident size of a new process that streams 1 GB up and then 1 GB down. The one-at-a-time figures are under `net`.";

const GIGABYTE = 1e9;
const CONCURRENCY = 50;

/** Requests a second, with `lanes` callers that each send their next when they have their last. */
function concurrently(lanes, step) {
  return async () => {
    const rates = await Promise.all(Array.from({ length: lanes }, rate(step, { ms: 200 })));
    return rates.reduce((sum, one) => sum + one);
  };
}

export default async function (bench) {
  for (const name of Object.keys(process.env)) if (/_proxy$/i.test(name)) delete process.env[name];
  await measureClients(bench);
  await measureServers(bench);
  await measureMemory(bench);
}

async function measureClients(bench) {
  const nginx = bench.use(await startNginx({ files: { "a.bin": "x".repeat(1000) }, config: "gzip off;" }));
  const url = `http://127.0.0.1:${nginx.port}/a.bin`;
  const options = { unit: "requests/s", rounds: 11 };
  await bench.compare("Client, 50 concurrent requests", {
    ...options,
    ours: concurrently(CONCURRENCY, () => getUrl(url)),
    rivals: { "undici.request": concurrently(CONCURRENCY, async () => (await request(url)).body.arrayBuffer()) },
    target: 1.2,
  });

  const origin = `https://localhost:${nginx.tlsPort}`;
  const tls = { ca: nginx.cert };
  const session = createSession({ tls });
  const rival = connectHttp2(origin, tls);
  bench.use({ stop: () => [session.close(), rival.destroy()] });
  const viaNode = () =>
    new Promise((resolve, reject) => {
      const chunks = [];
      const stream = rival.request({ ":path": "/a.bin" }).on("data", (chunk) => chunks.push(chunk));
      stream.on("end", () => resolve(Buffer.concat(chunks))).on("error", reject);
    });
  for (const lanes of [1, CONCURRENCY]) {
    await bench.compare(`HTTP/2 client, ${lanes === 1 ? "one request at a time" : `${lanes} streams`}`, {
      ...options,
      ours: concurrently(lanes, () => session.getUrl(`${origin}/a.bin`)),
      rivals: { "node:http2": concurrently(lanes, viaNode) },
      target: 1,
    });
  }
  await bench.compare("HTTP/2 client, blocking", {
    ...options,
    ours: concurrently(1, () => getUrlSync(`${origin}/a.bin`, { tls })),
    rivals: { "node:http2, async": concurrently(1, viaNode) },
  });
}

async function startServer(require, kind) {
  const value = () => ({ hello: "world" });
  if (kind === "ours") return { port: (await require("@pike/http/server").serve({}, () => ({ json: value() }))).port };
  let server;
  if (kind === "Fastify") {
    const app = require("fastify")().get("/", (_, reply) => void reply.send(value()));
    await app.ready();
    server = app.server;
  } else if (kind === "Express") {
    const app = require("express")().get("/", (_, response) => response.json(value()));
    server = require("node:http").createServer(app.disable("etag").disable("x-powered-by"));
  } else {
    server = require("node:http").createServer((_, response) => {
      const body = JSON.stringify(value());
      response.writeHead(200, { "content-type": "application/json", "content-length": Buffer.byteLength(body) });
      response.end(body);
    });
  }
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  return { port: server.address().port };
}

async function measureServers(bench) {
  const load = (kind, requests) => {
    let server;
    return async () => {
      server ??= bench.use(await inThread(startServer, kind));
      const { stdout } = await run("h2load", ["--h1", "-c50", `-n${requests}`, `http://127.0.0.1:${server.port}/`]);
      if (!stdout.includes(`${requests} 2xx`)) throw new Error(stdout);
      return Number(/([\d.]+) req\/s/.exec(stdout)[1]);
    };
  };
  const options = { unit: "requests/s", ours: load("ours", 15_000), rounds: 9 };
  await bench.compare("Server, beside bare Node", {
    ...options,
    rivals: { "node:http": load("bare", 15_000) },
    target: 0.9,
  });
  const rivals = { Fastify: load("Fastify", 15_000), Express: load("Express", 4000) };
  await bench.compare("Server, beside frameworks", { ...options, rivals });
}

/** Counts what it is sent, and answers GET with a gigabyte. As text, since it runs in a thread or a new process. */
const BULK_SERVER = `serve({}, async (request) => {
  if (request.method === "GET") return { body: gigabyte() };
  let bytes = 0;
  for await (const chunk of request.chunks()) bytes += chunk.length;
  return { json: bytes };
})`;
const GIGABYTE_SOURCE = `function* gigabyte() {
  const chunk = new Uint8Array(100_000);
  for (let sent = 0; sent < ${GIGABYTE}; sent += chunk.length) yield chunk;
}`;

function bulkClient(port, suffix, httpVersion) {
  return `import { openUrl${suffix}, putUrl${suffix} } from "@pike/http"; ${GIGABYTE_SOURCE}
    const [url, httpVersion] = [\`http://127.0.0.1:\${${port}}/\`, "${httpVersion}"];
    let bytes = (await putUrl${suffix}(url, { body: gigabyte(), httpVersion })).json();
    for await (const chunk of (await openUrl${suffix}(url, { httpVersion })).body) bytes += chunk.length;
    if (bytes !== ${2 * GIGABYTE}) throw new Error(\`Moved \${bytes} bytes\`);`;
}

async function measureMemory(bench) {
  const start = async (require, source) => ({
    port: (await new Function("serve", source)(require("@pike/http/server").serve)).port,
  });
  const { port } = bench.use(await inThread(start, `${GIGABYTE_SOURCE}; return ${BULK_SERVER}`));
  const figure = (title, source) =>
    bench.figure(`Peak memory, ${title}`, { unit: "MB", under: 150, measure: () => peakMemoryOf(source) });
  for (const httpVersion of ["1.1", "2"]) {
    await figure(`async client, HTTP/${httpVersion}`, bulkClient(port, "", httpVersion));
    await figure(`blocking client, HTTP/${httpVersion}`, bulkClient(port, "Sync", httpVersion));
  }
  await figure(
    "server and its client in one process",
    `import { serve } from "@pike/http/server"; const server = await ${BULK_SERVER};
    ${bulkClient("server.port", "", "1.1")} await server.close();`,
  );
}
