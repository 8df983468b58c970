import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder } from "../support/process.mjs";
import { freePorts, launch } from "./launch.mjs";

/** tinyproxy, for the user `u` with the password `secret`. It opens tunnels only to `connectPorts`. */
export async function startTinyproxy({ connectPorts }) {
  const folder = scratchFolder("tinyproxy");
  const [port] = await freePorts(1);
  const lines = [`Port ${port}`, "Listen 127.0.0.1", "Timeout 30", "BasicAuth u secret"];
  const config = join(folder.path, "tinyproxy.conf");
  writeFileSync(config, [...lines, ...connectPorts.map((allowed) => `ConnectPort ${allowed}`), ""].join("\n"));
  return { ...(await launch("tinyproxy", ["-d", "-c", config], { folder, ready: port })), port };
}
