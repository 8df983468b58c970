import { chmodSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder } from "../support/process.mjs";
import { textsIn } from "./aiosmtpd.mjs";
import { accepts, freePorts, launch } from "./launch.mjs";

/** Postfix's test server. Unless `keeps` is false, it stores each message behind a record of its envelope. */
export async function startSmtpSink({ args = [], keeps = true, host = "127.0.0.1", port } = {}) {
  const folder = scratchFolder("smtp-sink");
  port ??= (await freePorts(1))[0];
  const store = join(folder.path, "sink");
  mkdirSync(store);
  chmodSync(folder.path, 0o755);
  chmodSync(store, 0o777);
  const options = [
    ...(process.getuid() === 0 ? ["-u", "nobody"] : []),
    ...(keeps ? ["-d", `${store}/%M.`] : []),
    ...args,
  ];
  const peer = await launch("smtp-sink", ["-h", "mx.test", ...options, `${host}:${port}`, "64"], {
    folder,
    ready: () => accepts(port, host),
  });
  return { ...peer, port, url: `smtp://${host}:${port}`, messages: () => textsIn(store) };
}
