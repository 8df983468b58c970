import { getUrl, getUrlSync } from "@pike/http";
import { writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { connect } from "node:net";
import { join } from "node:path";
import { request } from "undici";
import { startNginx } from "../peers/nginx.mjs";
import { runScript, scratchFolder } from "../support/process.mjs";
import { inThread } from "../support/thread.mjs";
import { peakMemoryOf, rate } from "./harness/bench.mjs";

export const method =
  "One keep-alive request at a time for a 1 KB file from nginx on loopback, with the whole body read. The first reply " +
  "is timed inside a new process, from before the first import. Memory is the peak resident size of a new process.";

const GIGABYTE = 1e9;

export default async function (bench) {
  for (const name of Object.keys(process.env)) if (/_proxy$/i.test(name)) delete process.env[name];
  const nginx = bench.use(await startNginx({ files: { "a.bin": "x".repeat(1000) }, config: "gzip off;" }));
  const url = `http://127.0.0.1:${nginx.port}/a.bin`;
  const undici = rate(async () => (await request(url)).body.arrayBuffer(), { ms: 200 });
  const options = { unit: "requests/s", rivals: { "undici.request, async": undici }, rounds: 25 };
  await bench.compare("Blocking `getUrlSync`", {
    ...options,
    ours: rate(() => getUrlSync(url), { ms: 200 }),
    target: 1,
  });
  await bench.compare("Async `getUrl`", { ...options, ours: rate(() => getUrl(url), { ms: 200 }), target: 1.3 });
  await bench.compare("Async `getUrl`, beside a bare socket that neither builds nor parses", {
    ...options,
    ours: rate(() => getUrl(url), { ms: 200 }),
    rivals: { "node:net": rate(bench.use(bareClient(nginx.port)).ask, { ms: 200 }) },
  });

  const folder = scratchFolder("synckit");
  bench.use({ stop: folder.remove });
  const worker = join(folder.path, "worker.cjs");
  const pathOf = (name) => JSON.stringify(createRequire(import.meta.url).resolve(name));
  writeFileSync(
    worker,
    `const { request } = require(${pathOf("undici")});
    require(${pathOf("synckit")}).runAsWorker(async (url) => (await request(url)).body.text());`,
  );
  const firstReply = (source) => async () => {
    const script = `const start = performance.now(); const text = ${source};
      console.log(text.length === 1000 ? performance.now() - start : NaN);`;
    // A worker inherits --input-type, under which it could not load a file.
    return Number((await runScript(`process.execArgv = []; ${script}`)).stdout);
  };
  await bench.compare("Import and first blocking reply", {
    unit: "ms",
    lowerIsBetter: true,
    ours: firstReply(`(await import("@pike/http")).getUrlSync("${url}").text()`),
    rivals: {
      "synckit with undici": firstReply(`(await import("synckit")).createSyncFn(${JSON.stringify(worker)})("${url}")`),
    },
    target: 1,
  });

  const source = bench.use(await inThread(startSource, GIGABYTE));
  await bench.figure("Peak memory, 1 GB read from a blocking socket", {
    unit: "MB",
    under: 150,
    measure: () =>
      peakMemoryOf(`import { connectSync } from "@pike/net";
        let bytes = 0;
        for (const chunk of connectSync({ host: "127.0.0.1", port: ${source.port} }).chunks()) bytes += chunk.length;
        if (bytes !== ${GIGABYTE}) throw new Error(\`Read \${bytes} bytes\`);`),
  });
}

/** The floor for any client. It knows a response by its last byte. */
function bareClient(port) {
  const buffer = Buffer.alloc(64 * 1024);
  let socket;
  let answer;
  const stop = () => void socket?.destroy();
  function callback(length) {
    if (buffer[length - 1] === 0x78) answer();
  }
  function ask() {
    socket ??= connect({ host: "127.0.0.1", port, noDelay: true, onread: { buffer, callback } });
    socket.write("GET /a.bin HTTP/1.1\r\nHost: a\r\n\r\n", "latin1");
    return new Promise((resolve) => (answer = resolve));
  }
  return { ask, stop };
}

async function startSource(require, bytes) {
  const chunk = new Uint8Array(100_000);
  const { port } = await require("@pike/net").serve({}, async (socket) => {
    for (let sent = 0; sent < bytes; sent += chunk.length) await socket.write(chunk);
  });
  return { port };
}
