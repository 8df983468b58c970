// `npm start` visits each stop in tour/ twice: with no `await`, then with it. `npm start -- <url>` fetches that URL.
import { fork } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { command } from "./lib/command.mjs";

const USAGE = `
Usage: npm start [-- URL]

Visits every package against local servers, first with no await and then with it. Given a URL, fetches that instead.`;

command(USAGE, { servers: { type: "boolean" } }, async ({ servers }, [url]) => {
  if (servers) await runServers(await loadStops());
  else if (url) await fetchUrl(url);
  else await runTour(await loadStops());
});

function loadStops() {
  const files = readdirSync(new URL("tour", import.meta.url)).filter((file) => file.endsWith(".mjs"));
  return Promise.all(files.sort().map((file) => import(`./tour/${file}`)));
}

async function runServers(stops) {
  process.on("disconnect", () => process.exit());
  process.send(await Promise.all(stops.map((stop) => stop.startServers?.())));
}

async function runTour(stops) {
  // The servers get a process of their own, since a blocking call holds its thread.
  const child = fork(new URL(import.meta.url), ["--servers"]);
  child.on("exit", (status) => status && process.exit(status));
  const [servers] = await once(child, "message");
  try {
    console.log("=== Blocking: no await ===");
    for (const [index, stop] of stops.entries()) {
      console.group(stop.title);
      stop.blocking(servers[index]);
      console.groupEnd();
    }
    console.log("\n=== The same with await ===");
    for (const [index, stop] of stops.entries()) {
      console.group(stop.title);
      await stop.awaiting(servers[index]);
      console.groupEnd();
    }
  } finally {
    child.disconnect();
  }
}

async function fetchUrl(url) {
  const { getUrlSync } = await import("@pike/http");
  const response = getUrlSync(url);
  console.log(`${response.status} ${response.headers.get("content-type") ?? ""}, ${response.body.length} bytes\n`);
  console.log(response.text());
}
