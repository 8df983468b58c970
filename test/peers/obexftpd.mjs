import { readFileSync } from "node:fs";
import { scratchFolder } from "../support/process.mjs";
import { freePorts, launch } from "./launch.mjs";

/** Serves the folder `root` to one connection. */
export async function startObexftpd() {
  const folder = scratchFolder("obexftpd");
  const [port] = await freePorts(1);
  // A probe would use up its one connection, so look for the listener in the kernel's tables.
  const listener = new RegExp(`:${port.toString(16).padStart(4, "0")} 0+:0000 0A`, "i");
  const ready = () => ["tcp", "tcp6"].some((table) => listener.test(readTable(table)));
  const args = ["-c", folder.path, "-n", `127.0.0.1:${port}`];
  return { ...(await launch("obexftpd", args, { folder, ready })), port, root: folder.path };
}

function readTable(name) {
  try {
    return readFileSync(`/proc/net/${name}`, "latin1");
  } catch {
    return ""; // A kernel without IPv6.
  }
}
