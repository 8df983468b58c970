// Compiles kernel/, which is AssemblyScript, into src/kernel.generated.ts, unless that is up to date.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";

const target = "src/kernel.generated.ts";
const inputs = ["package.json", "scripts/prebuild.mjs", ...readdirSync("kernel").map((name) => `kernel/${name}`)];
const hash = createHash("sha256");
for (const path of inputs) hash.update(readFileSync(path));
const stamp = `// Built from kernel/ at ${hash.digest("hex")}\n`;

if (!existsSync(target) || !readFileSync(target, "utf8").startsWith(stamp)) {
  const { default: asc } = await import("assemblyscript/asc");
  const flags =
    "-O3 --noAssert --enable simd --runtime stub --use abort= --disableWarning 112 --initialMemory 384 --maximumMemory 384";
  let binary;
  const { error } = await asc.main(["kernel/index.ts", "--outFile", "kernel.wasm", ...flags.split(" ")], {
    stderr: process.stderr,
    writeFile: (_name, contents) => void (binary = contents),
  });
  if (error) throw error;
  writeFileSync(target, `${stamp}export const base64: string = "${Buffer.from(binary).toString("base64")}";\n`);
}
