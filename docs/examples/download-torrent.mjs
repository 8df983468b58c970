// Downloads a torrent with a progress bar. It has no `await`: every call blocks.
import { downloadSync } from "@pike/bittorrent";
import { readFileSync } from "node:fs";
import { command, numberOption, UsageError } from "./lib/command.mjs";

const USAGE = `
Usage: node download-torrent.mjs [options] file.torrent|magnet-link

Run it again to resume.

  -d, --directory DIR  where the files go (.)
  --peer HOST:PORT     a peer to try; may be repeated
  --file PATH          only this file or folder of the torrent; may be repeated
  --limit KB           at most so many kB a second
  --no-dht             stay off the public DHT, as --peer also does
  --timeout S          give up after S seconds without data (300)`;

const OPTIONS = {
  directory: { type: "string", short: "d", default: "." },
  peer: { type: "string", multiple: true },
  file: { type: "string", multiple: true },
  limit: { type: "string" },
  "no-dht": { type: "boolean" },
  timeout: { type: "string", default: "300" },
};

const WIDTH = 30;
const megabytes = (bytes) => `${(bytes / 1e6).toFixed(1)} MB`;
let lastDrawn = -Infinity;

function draw({ phase, bytes, total, downloadSpeed, peers }) {
  const share = total === 0 ? 0 : bytes / total;
  const { isTTY } = process.stderr;
  if (share < 1 && performance.now() - lastDrawn < (isTTY ? 100 : 5000)) return;
  lastDrawn = performance.now();
  const bar = "#".repeat(Math.floor(share * WIDTH)).padEnd(WIDTH, "-");
  const line = `[${bar}] ${Math.floor(share * 100)}% ${phase}, ${megabytes(downloadSpeed)}/s, peers: ${peers}`;
  process.stderr.write(isTTY ? `\r${line}\x1b[K` : `${line}\n`);
}

command(USAGE, OPTIONS, (options, [source, extra]) => {
  if (source === undefined || extra !== undefined) throw new UsageError("Give one torrent file or magnet link");
  let result;
  try {
    result = downloadSync(/^magnet:/i.test(source) ? source : readFileSync(source), {
      directory: options.directory,
      peers: options.peer,
      files: options.file,
      dht: options["no-dht"] ? false : undefined,
      maxDownloadSpeed: options.limit && Math.round(1000 * numberOption(options.limit, "limit")),
      idleTimeout: 1000 * numberOption(options.timeout, "timeout"),
      onProgress: draw,
    });
  } finally {
    if (process.stderr.isTTY && lastDrawn >= 0) process.stderr.write("\n");
  }
  // The name is a stranger's text, so it is quoted before it reaches a terminal.
  console.log(`${JSON.stringify(result.torrent.name)} is complete; ${megabytes(result.downloaded)} were downloaded`);
});
