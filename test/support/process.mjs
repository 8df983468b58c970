import { spawn } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { which } from "./needs.mjs";

export const repoRoot = fileURLToPath(new URL("../..", import.meta.url));

/** A new empty folder outside the checkout. */
export function scratchFolder(label) {
  const path = mkdtempSync(join(tmpdir(), `pike-${label}-`));
  return { path, remove: () => rmSync(path, { recursive: true, force: true }) };
}

/**
 * Runs a command to its end: `{ status, stdout, stderr, bytes }`, where `bytes` is the undecoded output.
 * A failure throws, unless `check` is false. `env` adds to the environment.
 */
export function run(command, args = [], { input, check = true, env, timeout = 120_000, ...options } = {}) {
  return new Promise((resolve, reject) => {
    const child = spawn(which(command) ?? command, args, { env: { ...process.env, ...env }, timeout, ...options });
    const output = [];
    let stderr = "";
    child.stdout.on("data", (chunk) => output.push(chunk));
    child.stderr.setEncoding("utf8").on("data", (text) => (stderr += text));
    // A command may exit without reading its input.
    child.stdin.on("error", () => {}).end(input);
    child.on("error", reject).on("close", (status, signal) => {
      const bytes = Buffer.concat(output);
      if (check && status !== 0) reject(new Error(`${command} ended with ${signal ?? status}:\n${stderr}${bytes}`));
      else resolve({ status, stdout: bytes.toString(), stderr, bytes: new Uint8Array(bytes) });
    });
  });
}

/** Runs the text of an ES module in a new Node process, from where it can import the packages and their rivals. */
export function runScript(source, { nodeArgs = [], ...options } = {}) {
  const args = [...nodeArgs, "--input-type=module", "--eval", source];
  return run(process.execPath, args, { cwd: join(repoRoot, "test"), ...options });
}
