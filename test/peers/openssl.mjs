import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { run, scratchFolder } from "../support/process.mjs";
import { freePorts, launch } from "./launch.mjs";

/** A scratch folder that holds `files`, with `run(line, options)` for a command there and `read(name)` for its output. */
export function workbench(files = {}) {
  const folder = scratchFolder("openssl");
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder.path, name), content);
  return {
    ...folder,
    read: (name) => readFileSync(join(folder.path, name)),
    run(line, options) {
      const [command, ...args] = line.trim().split(/ +/);
      return run(command, args, { cwd: folder.path, ...options });
    },
  };
}

/** `openssl s_server` on loopback, which sends each line back reversed, and ends cleanly at the line `CLOSE`. */
export async function startOpenssl(flags, files) {
  const [port] = await freePorts(1);
  const args = `s_server -accept 127.0.0.1:${port} -rev ${flags}`.trim().split(/ +/);
  return { ...(await launch("openssl", args, { folder: workbench(files), ready: port })), host: "127.0.0.1", port };
}
