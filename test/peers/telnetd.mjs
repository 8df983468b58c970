import { scratchFolder } from "../support/process.mjs";
import { freePorts, launch } from "./launch.mjs";

/** The telnetd of GNU inetutils, which runs `program` on a terminal in place of a login. */
export async function startTelnetd(program) {
  const [port] = await freePorts(1);
  const args = [`TCP-LISTEN:${port},bind=127.0.0.1,reuseaddr,fork`, `EXEC:/usr/sbin/telnetd -h -E ${program},nofork`];
  return { ...(await launch("socat", args, { folder: scratchFolder("telnetd"), ready: port })), port };
}
