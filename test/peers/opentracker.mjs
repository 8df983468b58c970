import { chmodSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder } from "../support/process.mjs";
import { freePorts, launch } from "./launch.mjs";

/** opentracker, for the listed torrents only. */
export async function startOpentracker(infoHashes) {
  const folder = scratchFolder("opentracker");
  const [port] = await freePorts(1);
  // As root it enters its folder by chroot and becomes nobody, so the list's path is relative and open to all.
  chmodSync(folder.path, 0o755);
  writeFileSync(join(folder.path, "list.txt"), infoHashes.map((hash) => `${hash}\n`).join(""));
  const args = ["-i", "127.0.0.1", "-p", `${port}`, "-P", `${port}`, "-d", folder.path, "-w", "list.txt"];
  const urls = { url: `http://127.0.0.1:${port}/announce`, udpUrl: `udp://127.0.0.1:${port}/announce` };
  return { ...(await launch("opentracker", args, { folder, ready: port })), ...urls };
}
