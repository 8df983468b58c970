import { spawn } from "node:child_process";
import { join } from "node:path";
import { scratchFolder } from "../support/process.mjs";
import { launchIsolated } from "./namespace.mjs";

/**
 * OpenOBEX's test server, which serves the folder `root` to one connection. It listens on port 650 of every address,
 * so it gets a network of its own. The Unix socket `path` leads into it.
 */
export async function startOpenobex() {
  const folder = scratchFolder("openobex");
  const path = join(folder.path, "obex.sock");
  const peer = await launchIsolated(import.meta.url, "runInside", { folder, ready: /listening on/ });
  return { ...peer, path, root: folder.path };
}

export function runInside() {
  spawn("stdbuf", ["-oL", "obex_test", "-i"], { stdio: ["pipe", "inherit", "inherit"] }).stdin.write("s\n");
  const ends = ["UNIX-LISTEN:obex.sock", "TCP:127.0.0.1:650,nodelay,retry=1000,interval=0.02"];
  spawn("socat", ["-d", "-d", ...ends], { stdio: "inherit" });
}
