import { createTorrent, download, downloadSync, formatMagnet, seed } from "@pike/bittorrent";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export const title = "bittorrent: a download by magnet link";

export async function startServers() {
  const directory = mkdtempSync(join(tmpdir(), "tour-"));
  process.on("exit", () => rmSync(directory, { recursive: true }));
  writeFileSync(join(directory, "hello.txt"), "hello\n".repeat(20_000));
  const { torrent, host, port } = await seed(await createTorrent(join(directory, "hello.txt")), {
    directory,
    dht: false,
  });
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
