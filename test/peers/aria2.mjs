import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { run, scratchFolder } from "../support/process.mjs";
import { freePorts, launch } from "./launch.mjs";

const ON_LOOPBACK_ONLY = (
  "--no-conf --interface=127.0.0.1 --disable-ipv6 --enable-dht=false --enable-dht6=false --bt-enable-lpd=false " +
  "--enable-peer-exchange=false --file-allocation=none --summary-interval=0"
).split(" ");

/** aria2, seeding what `directory` holds. */
export async function startAria2(torrent, directory) {
  const folder = scratchFolder("aria2");
  const [port] = await freePorts(1);
  writeFileSync(join(folder.path, "t.torrent"), torrent);
  const args = [
    ...ON_LOOPBACK_ONLY,
    `--listen-port=${port}`,
    "--bt-seed-unverified",
    "--seed-ratio=0.0",
    "-d",
    directory,
    "t.torrent",
  ];
  return { ...(await launch("aria2c", args, { folder, ready: port })), port };
}

/** Lets aria2 download a torrent, given as bytes or a magnet link, and end. */
export async function downloadWithAria2(source, directory) {
  const [port] = await freePorts(1);
  const path = join(directory, "source.torrent");
  if (typeof source !== "string") writeFileSync(path, source);
  await run("aria2c", [
    ...ON_LOOPBACK_ONLY,
    `--listen-port=${port}`,
    "--seed-time=0",
    "-d",
    directory,
    typeof source === "string" ? source : path,
  ]);
}
