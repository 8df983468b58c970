import { createTorrentSync, parseTorrent, seed } from "@pike/bittorrent";
import { createHash, randomBytes } from "node:crypto";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { scratchFolder } from "../../../test/support/process.mjs";
import { inThread } from "../../../test/support/thread.mjs";

export const bytesOf = (text) => new Uint8Array(Buffer.from(text, "latin1"));
export const textOf = (bytes) => Buffer.from(bytes).toString("latin1");
export const at = ({ port }) => `127.0.0.1:${port}`;

export function folder() {
  const { path, remove } = scratchFolder("torrent");
  onTestFinished(remove);
  return path;
}

export function closing(server) {
  onTestFinished(() => (server.stop ?? server.close).call(server));
  return server;
}

export const TREE = { "a.bin": 100_001, empty: 0, "sub/b ä#.bin": 700_000, "sub/deep/c.bin": 7, "z.bin": 250_000 };

/** A folder `data` of random files, and its torrent. */
export function sample(sizes = TREE, options = {}) {
  const directory = folder();
  for (const [name, size] of Object.entries(sizes)) {
    mkdirSync(dirname(join(directory, "data", name)), { recursive: true });
    writeFileSync(join(directory, "data", name), randomBytes(size));
  }
  const bytes = createTorrentSync(join(directory, "data"), { pieceLength: 32_768, ...options });
  const torrent = parseTorrent(bytes);
  const digest = (root, { path }) =>
    createHash("sha256")
      .update(readFileSync(join(root, path)))
      .digest("hex");
  return {
    directory,
    bytes,
    torrent,
    infoHash: torrent.infoHash,
    seed: async (more = {}) => closing(await seed(bytes, { directory, dht: false, ...more })),
    expectCopyIn(root, files = torrent.files) {
      expect(files.map((file) => digest(root, file))).toEqual(files.map((file) => digest(directory, file)));
    },
  };
}

/** A seeder in another thread, which a blocking download can reach. */
export async function seedInThread({ bytes, directory }, options = {}) {
  const start = async (require, bytes, options) => ({
    port: (await require("@pike/bittorrent").seed(bytes, options)).port,
  });
  return closing(await inThread(start, bytes, { directory, dht: false, ...options }));
}
