import { mkdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { which } from "../support/needs.mjs";
import { run, scratchFolder } from "../support/process.mjs";
import { freePorts, launch } from "./launch.mjs";

/** The package conflicts with inn2, so it may be only unpacked. */
export const SNNTPD = which("snntpd.bin") ?? "/opt/sn/usr/sbin/snntpd.bin";

/** A server from before RFC 3977, with the group local.test. */
export async function startSn() {
  const folder = scratchFolder("sn");
  const [port] = await freePorts(1);
  const env = { SNROOT: join(folder.path, "spool"), POSTING_OK: "1", PATH: `${dirname(SNNTPD)}:${process.env.PATH}` };
  mkdirSync(env.SNROOT);
  await run(join(dirname(SNNTPD), "snnewgroup"), ["local.test"], { env });
  // A session that starts on an empty spool finds nothing by message id.
  const article = "From: a@example.test\r\nNewsgroups: local.test\r\nSubject: First\r\n\r\nHello\r\n";
  await run(SNNTPD, [], { env, input: `POST\r\n${article}.\r\nQUIT\r\n` });
  const args = [`TCP-LISTEN:${port},bind=127.0.0.1,reuseaddr,fork`, `EXEC:${SNNTPD},nofork`];
  return { ...(await launch("socat", args, { folder, ready: port, env })), port };
}
