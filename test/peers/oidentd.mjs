import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder } from "../support/process.mjs";
import { freePorts, launch } from "./launch.mjs";

export async function startOidentd() {
  const folder = scratchFolder("oidentd");
  const [port] = await freePorts(1);
  const config = join(folder.path, "oidentd.conf");
  writeFileSync(config, "");
  const args = ["-i", "-S", "-a", "127.0.0.1", "-p", String(port), "-C", config];
  return { ...(await launch("oidentd", args, { folder, ready: port })), port };
}
