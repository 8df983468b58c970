import { createTorrent, createTorrentSync, parseTorrent } from "@pike/bittorrent";
import { decode, encode } from "@pike/bittorrent/bencoding";
import { serve } from "@pike/bittorrent/tracker";
import bencode from "bencode";
import { randomBytes } from "node:crypto";
import { appendFileSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { downloadWithAria2, startAria2 } from "../peers/aria2.mjs";
import { run, scratchFolder } from "../support/process.mjs";
import { peakMemoryOf, rate, timeOf } from "./harness/bench.mjs";

export const method =
  "Each download is a new process, timed from start to exit, that finds one aria2 seeder through a tracker on loopback " +
  "and fetches a 1 GB file in 1 MiB pieces. aria2's time includes its waits, which come in steps of a second. " +
  "Creation reads the same file from the page cache; mktorrent uses every core, and we hash on one.";

const MB = 1000;

export default async function (bench) {
  const files = Array.from({ length: 1000 }, (_, i) => ({ length: 1000 * i, path: ["folder", `file-${i}.bin`] }));
  const inputs = {
    "a torrent of 1,000 files": encode({
      info: { name: "n", files, "piece length": 2 ** 18, pieces: randomBytes(40_000) },
    }),
    "a DHT reply": encode({
      t: "aa",
      y: "r",
      r: { id: randomBytes(20), token: randomBytes(8), nodes: randomBytes(208) },
    }),
  };
  for (const [name, bytes] of Object.entries(inputs)) {
    const rivals = { bencode: rate(() => bencode.decode(bytes), { ms: 100 }) };
    await bench.compare(`Decode ${name}`, {
      unit: "/s",
      ours: rate(() => decode(bytes), { ms: 100 }),
      rivals,
      target: 1,
    });
  }

  const folder = scratchFolder("torrent-bench");
  bench.use({ stop: folder.remove });
  const [file, copy, torrentPath] = ["file.bin", "copy", "t.torrent"].map((name) => join(folder.path, name));
  const block = randomBytes(1e7);
  for (let i = 0; i < MB / 10; i++) appendFileSync(file, block);
  const tracker = await serve();
  bench.use({ stop: () => tracker.close() });
  const options = { announce: tracker.url, pieceLength: 2 ** 20 };
  const speedOf = (job) => async () => {
    rmSync(copy, { recursive: true, force: true });
    mkdirSync(copy);
    return (MB * 1000) / (await timeOf(job));
  };
  const mktorrent = speedOf(() =>
    run("mktorrent", ["-l", "20", "-a", tracker.url, "-o", join(copy, "m.torrent"), file]),
  );
  const few = { unit: "MB/s", rounds: 3, warmUp: false };
  await bench.compare("Create a torrent of 1 GB", {
    ...few,
    ours: speedOf(() => createTorrent(file, options)),
    rivals: { mktorrent },
  });

  const torrent = createTorrentSync(file, options);
  writeFileSync(torrentPath, torrent);
  bench.use(await startAria2(torrent, folder.path));
  while (!tracker.stats(parseTorrent(torrent).infoHash)) await new Promise((resolve) => setTimeout(resolve, 50));
  const aria2Runs = [];
  const aria2 = speedOf(() => downloadWithAria2(torrent, copy));
  for (const call of ["download", "downloadSync"]) {
    const peaks = [];
    const script = `
      import { ${call} } from "@pike/bittorrent";
      import { readFileSync } from "node:fs";
      await ${call}(readFileSync(${JSON.stringify(torrentPath)}), { directory: ${JSON.stringify(copy)}, dht: false });`;
    const ours = speedOf(async () => peaks.push(await peakMemoryOf(script)));
    let round = 0;
    const rivals = { aria2: async () => (aria2Runs[round++] ??= await aria2()) };
    await bench.compare(`${call}, 1 GB`, { ...few, ours, rivals, target: 0.7 });
    if (peaks.length === 0) continue;
    await bench.figure(`${call}, 1 GB: peak memory`, { unit: "MB", measure: () => Math.max(...peaks), under: 200 });
  }
}
