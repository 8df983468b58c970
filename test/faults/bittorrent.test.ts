import { createTorrentSync, download, downloadSync } from "@pike/bittorrent";
import { announce, announceSync } from "@pike/bittorrent/tracker";
import { mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll } from "vitest";
import { scratchFolder } from "../support/process.mjs";
import { inThread } from "../support/thread.mjs";
import { checkFaults } from "./check-faults.js";

const folder = scratchFolder("torrent-faults");
afterAll(folder.remove);
writeFileSync(join(folder.path, "file"), "a few verified bytes");
const torrent = createTorrentSync(join(folder.path, "file"));

checkFaults("a download", {
  startServer: () =>
    inThread(
      async (require, torrent, directory) => ({
        port: (await require("@pike/bittorrent").seed(torrent, { directory, dht: false })).port,
      }),
      torrent,
      folder.path,
    ),
  async call(mode, { host, port, timeout }) {
    const directory = mkdtempSync(join(folder.path, "copy"));
    await mode.pick(download, downloadSync)(torrent, { directory, peers: [`${host}:${port}`], dht: false, timeout });
    return readFileSync(join(directory, "file"), "utf8");
  },
  expected: "a few verified bytes",
  detectsCorruption: true,
});

checkFaults("an announcement over UDP", {
  transport: "udp",
  startServer: () => inThread(async (require) => ({ port: (await require("@pike/bittorrent/tracker").serve()).port })),
  call: async (mode, { host, port, timeout }) =>
    (
      await mode.pick(announce, announceSync)(
        `udp://${host}:${port}`,
        { infoHash: "ab".repeat(20), port: 7000 },
        { timeout },
      )
    ).interval,
  expected: 1_800_000,
});
