import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { run, scratchFolder } from "../support/process.mjs";
import { freePorts, launch } from "./launch.mjs";

/** LPRng's lpd. The queue "q" prints to a file, and "held" keeps its jobs. It needs root. */
export async function startLprng() {
  const folder = scratchFolder("lprng");
  const [port] = await freePorts(1);
  const at = (name) => join(folder.path, name);
  for (const name of ["etc", "q", "held"]) mkdirSync(at(name));
  const queue = (name, flags) => `${name}:sd=${at(name)}:lp=${at("printed")}:sh:mx=0:mc=0${flags}\n`;
  writeFileSync(at("printed"), "");
  writeFileSync(at("lpd.perms"), "DEFAULT ACCEPT\n");
  writeFileSync(at("printcap"), queue("q", "") + queue("held", ":ah"));
  const settings = [
    ...[`printcap_path=${at("printcap")}`, `lpd_printcap_path=${at("printcap")}`, `perms_path=${at("lpd.perms")}`],
    ...[`lockfile=${at("lpd.lock")}`, "unix_socket_path=off", `lpd_listen_port=127.0.0.1%${port}`, "originate_port="],
    ...["user=daemon", "group=daemon"],
  ];
  writeFileSync(at("etc/lpd.conf"), `${settings.join("\n")}\n`);
  await run("chown", ["-R", "daemon:daemon", folder.path]);
  // It reads its settings only from /etc/lprng, so it gets a mount namespace in which ours are there.
  const script =
    "mount --bind etc /etc/lprng && exec setpriv --reuid=daemon --regid=daemon --clear-groups /usr/sbin/lpd -F";
  const peer = await launch("unshare", ["--mount", "sh", "-c", script], { folder, ready: port });
  return { ...peer, port, printed: () => readFileSync(at("printed"), "latin1") };
}
