import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";
import { repoRoot, run, scratchFolder } from "../support/process.mjs";

export const examples = join(repoRoot, "docs", "examples");

/** Runs an example program to its end, whatever its status. */
export const runExample = (name, args, options = {}) =>
  run(process.execPath, [join(examples, name), ...args], { check: false, ...options });

/** Starts an example program for one test. `stop()` sends SIGTERM and gives its exit status. */
export function startExample(name, args, options = {}) {
  const child = spawn(process.execPath, [join(examples, name), ...args], options);
  const exited = once(child, "close");
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (bytes) => (output += bytes));
  const stop = async () => (child.kill(), (await exited)[0]);
  onTestFinished(stop);
  return { output: () => output, stop };
}

/** A scratch folder that holds `files`, for one test. */
export function folderWith(files) {
  const { path, remove } = scratchFolder("example");
  onTestFinished(remove);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(path, name)), { recursive: true });
    writeFileSync(join(path, name), content);
  }
  return path;
}
