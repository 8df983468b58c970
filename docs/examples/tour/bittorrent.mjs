import { createTorrent, download, downloadSync, formatMagnet, seed } from "@pike/bittorrent";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const title = "bittorrent: a download by magnet link";

/** Seeds this very file. */
export async function startServers() {
  const path = fileURLToPath(import.meta.url);
  const { torrent, host, port } = await seed(await createTorrent(path), { directory: join(path, ".."), dht: false });
  return { link: formatMagnet({ ...torrent, peers: [`${host}:${port}`] }) };
}

export function blocking({ link }) {
  const directory = mkdtempSync(join(tmpdir(), "tour-"));
  const { torrent, downloaded } = downloadSync(link, { directory, dht: false });
  console.log(`${torrent.name}: ${downloaded} bytes, verified`);
  rmSync(directory, { recursive: true });
}

export async function awaiting({ link }) {
  const directory = mkdtempSync(join(tmpdir(), "tour-"));
  const { torrent, downloaded } = await download(link, { directory, dht: false });
  console.log(`${torrent.name}: ${downloaded} bytes, verified`);
  rmSync(directory, { recursive: true });
}
