import { build } from "esbuild";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { repoRoot, scratchFolder } from "./process.mjs";

/** Bundles and minifies a script into one file outside the checkout, for one test, and gives the file's path. */
export async function bundle(contents, format, resolveDir = repoRoot) {
  const folder = scratchFolder("bundle");
  onTestFinished(folder.remove);
  const outfile = join(folder.path, format === "esm" ? "bundle.mjs" : "bundle.cjs");
  await build({ stdin: { contents, resolveDir }, bundle: true, minify: true, platform: "node", format, outfile });
  return outfile;
}
