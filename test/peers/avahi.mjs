import { writeFileSync } from "node:fs";
import { networkInterfaces } from "node:os";
import { join } from "node:path";
import { run, scratchFolder } from "../support/process.mjs";
import { launch } from "./launch.mjs";

const CONFIG =
  "[server]\nhost-name=peer\nuse-ipv6=no\nallow-interfaces=lo\n[wide-area]\nenable-wide-area=no\n[publish]\npublish-workstation=no\n";

/** Starts D-Bus and Avahi on loopback. Only for code that `launchIsolated` runs, whose end also ends them. */
export async function startAvahi() {
  if (process.pid !== 1 || Object.keys(networkInterfaces()).join() !== "lo")
    throw new Error("Avahi must run in namespaces of its own");
  const setUp = [
    "ip link set lo multicast on",
    "ip route add 224.0.0.0/4 dev lo",
    "mount -t tmpfs tmpfs /run",
    "mkdir /run/dbus",
    "mount -t tmpfs tmpfs /etc/avahi/services",
  ];
  await run("sh", ["-c", setUp.join(" && ")]);
  await launch("dbus-daemon", ["--system", "--nofork", "--nopidfile", "--print-address"], {
    folder: scratchFolder("dbus"),
    ready: /^unix:/m,
  });
  const folder = scratchFolder("avahi");
  writeFileSync(join(folder.path, "avahi.conf"), CONFIG);
  const args = ["-f", join(folder.path, "avahi.conf"), "--no-drop-root", "--no-chroot", "--no-rlimits"];
  await launch("avahi-daemon", args, { folder, ready: /Server startup complete/ });
}

/** Runs `avahi-publish --service` until `stop()`. */
export function publish(...args) {
  return launch("avahi-publish", ["--service", ...args], { folder: scratchFolder("publish"), ready: /Established/ });
}
