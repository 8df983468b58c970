import { chmodSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder } from "../support/process.mjs";
import { textsIn } from "./aiosmtpd.mjs";
import { freePorts, launch } from "./launch.mjs";

/** Postfix's test server. Unless `keeps` is false, it stores each message behind a record of its envelope. */
export async function startSmtpSink({ args = [], keeps = true } = {}) {
  const folder = scratchFolder("smtp-sink");
  const [port] = await freePorts(1);
  const store = join(folder.path, "sink");
  mkdirSync(store);
  chmodSync(folder.path, 0o755);
  chmodSync(store, 0o777);
  const options = [
    ...(process.getuid() === 0 ? ["-u", "nobody"] : []),
    ...(keeps ? ["-d", `${store}/%M.`] : []),
    ...args,
  ];
  const peer = await launch("smtp-sink", ["-h", "mx.test", ...options, `127.0.0.1:${port}`, "64"], {
    folder,
    ready: port,
  });
  return { ...peer, port, url: `smtp://127.0.0.1:${port}`, messages: () => textsIn(store) };
}
