import { existsSync } from "node:fs";
import { delimiter, isAbsolute, join } from "node:path";

// Debian keeps daemons in sbin, which an ordinary user's PATH lacks.
const FOLDERS = [...(process.env.PATH ?? "").split(delimiter), "/usr/sbin", "/sbin"];

/** The path of a command, or undefined. An absolute path is only checked. */
export function which(command) {
  return (isAbsolute(command) ? [command] : FOLDERS.map((folder) => join(folder, command))).find(existsSync);
}

/** For `describe.skipIf`: whether a command or file is missing. If so, prints the Debian package that has it. */
export function lacks(command, debianPackage) {
  return report(!which(command), `${command} is missing. Get it with: apt-get install ${debianPackage}`);
}

/** A path inside the folder of public test vectors. */
export function vectorPath(...parts) {
  return join(process.env.PIKE_VECTORS ?? "PIKE_VECTORS-is-not-set", ...parts);
}

/** For `describe.skipIf`: whether a folder of vectors is missing. The suite's body still runs, so read in the tests. */
export function lacksVectors(folder) {
  const advice = `Set PIKE_VECTORS to a folder that has ${folder}/; docs/contributing.md lists the sources`;
  return report(!existsSync(vectorPath(folder)), `the ${folder} vectors are missing. ${advice}`);
}

function report(isMissing, reason) {
  if (isMissing) process.stderr.write(`Skipping: ${reason}\n`);
  return isMissing;
}

/** For `describe.skipIf`: whether we are not root, which starting `peer` needs. */
export function lacksRoot(peer) {
  return report(process.getuid?.() !== 0, `starting ${peer} needs root`);
}
