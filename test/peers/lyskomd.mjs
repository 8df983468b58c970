import { spawn } from "node:child_process";
import { copyFileSync, mkdirSync, writeFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import { join } from "node:path";
import { pipeline } from "node:stream";
import { setTimeout as delay } from "node:timers/promises";
import { which } from "../support/needs.mjs";
import { scratchFolder } from "../support/process.mjs";
import { launchIsolated } from "./namespace.mjs";

const DEFAULTS = "/usr/share/lyskom-server/default";
const FILES =
  "Backup file,Backup file 2,Lock file,Text backup file,Number temp file,Log file,Log statistics,Pid file,Memory usage file,Status file,Connection status file,Connection status temp file";

/** lyskomd waits for a resolver on port 53, so it gets a network of its own. The Unix socket `path` leads into it. */
export async function startLyskomd() {
  const folder = scratchFolder("lyskomd");
  mkdirSync(join(folder.path, "db"));
  for (const name of ["lyskomd-data-en", "lyskomd-texts", "number.txt"])
    copyFileSync(join(DEFAULTS, name), join(folder.path, "db", name));
  const settings = [
    `Prefix: ${folder.path}`,
    // It always opens an IPv6 socket.
    "Client host: ::ffff:127.0.0.1",
    "Client port: 4894",
    "Use DNS: yes",
    "Force ISO 8859-1: yes",
    "Ident-authentication: off",
    "Max conferences: 1000",
    "Max texts: 10000",
    "Data file: db/lyskomd-data-en",
    "Text file: db/lyskomd-texts",
    "Number file: db/number.txt",
    "Core directory: db",
    "Aux-item definition file: /etc/lyskom-server/aux-items.conf",
    ...FILES.split(",").map((key) => `${key}: db/${key.replaceAll(" ", "-")}`),
  ];
  writeFileSync(join(folder.path, "lyskomd.conf"), `${settings.join("\n")}\n`);
  const peer = await launchIsolated(import.meta.url, "runInside", { folder, ready: /^ready$/m });
  return { ...peer, path: join(folder.path, "lyskomd.sock") };
}

export async function runInside() {
  const { serve } = await import("@pike/dns");
  await serve({ port: 53, records: [] });
  // A time zone other than UTC shows whether the client asks for UTC.
  const env = { ADNS_RES_CONF_TEXT: "clearnameservers\nnameserver 127.0.0.1", TZ: "XXX-5" };
  spawn(which("lyskomd"), ["-f", join(process.cwd(), "lyskomd.conf")], { env, stdio: "inherit" }).on("exit", () =>
    process.exit(1),
  );
  const dial = () => connect({ host: "127.0.0.1", port: 4894, noDelay: true });
  const accepts = () =>
    new Promise((resolve) => {
      const socket = dial().on("error", () => resolve(false));
      socket.on("connect", () => resolve(socket.destroy()));
    });
  while (!(await accepts())) await delay(20);
  createServer((client) => pipeline(client, dial(), client, () => {})).listen("lyskomd.sock", () =>
    console.log("ready"),
  );
}
