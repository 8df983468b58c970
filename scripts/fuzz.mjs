// `npm run fuzz -- [--seconds=300] [filter…]` runs each property test for that long, from a fresh seed.
import { spawnSync } from "node:child_process";
import { randomInt } from "node:crypto";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { filesBelow, listPackages, root } from "./lib/workspace.mjs";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { seconds: { type: "string", default: "300" } },
});
const files = listPackages()
  .flatMap(({ folder }) => filesBelow(join(folder, "test"), /\.property\.test\.ts$/))
  .filter((path) => positionals.length === 0 || positionals.some((filter) => path.includes(filter)));
if (files.length === 0) throw new Error(`No property test matches ${positionals.join(" or ")}`);

const seed = process.env.PIKE_SEED ?? String(randomInt(2 ** 31));
console.log(`Repeat this run with PIKE_SEED=${seed}`);
const { status } = spawnSync(process.execPath, ["node_modules/vitest/vitest.mjs", "run", "--testTimeout=0", ...files], {
  cwd: root,
  stdio: "inherit",
  env: { ...process.env, PIKE_SEED: seed, PIKE_FUZZ_SECONDS: values.seconds },
});
process.exitCode = status ?? 1;
