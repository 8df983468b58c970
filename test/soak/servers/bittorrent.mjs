import { createTorrentSync, download, parseTorrent, seed } from "@pike/bittorrent";
import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { scratchFolder } from "../../support/process.mjs";

// The torrent is of this very file.
const torrent = createTorrentSync(fileURLToPath(import.meta.url));
const { infoHash, length } = parseTorrent(torrent);

export const opening = Buffer.concat([
  Buffer.from("\x13BitTorrent protocol"),
  Buffer.alloc(8),
  Buffer.from(infoHash, "hex"),
  Buffer.alloc(20),
]);

export const start = () => seed(torrent, { directory: import.meta.dirname, dht: false, pex: false, maxPeers: 1000 });

export async function converse({ host, port }) {
  const folder = scratchFolder("soak");
  try {
    const { downloaded } = await download(torrent, { directory: folder.path, peers: [`${host}:${port}`], dht: false });
    assert.equal(downloaded, length);
  } finally {
    folder.remove();
  }
}
