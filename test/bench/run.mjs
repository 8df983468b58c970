// `npm run bench -- [--write] [--only=<text>] [name…]` runs test/bench/<name>.bench.mjs, or all of them.
// With --write, each one replaces its section of docs/performance.md.
import { readdirSync } from "node:fs";
import { parseArgs } from "node:util";
import { Bench } from "./harness/bench.mjs";
import { formatTable, writeSection } from "./harness/report.mjs";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { write: { type: "boolean" }, only: { type: "string" } },
});
const all = readdirSync(new URL(".", import.meta.url))
  .filter((file) => file.endsWith(".bench.mjs"))
  .map((file) => file.replace(".bench.mjs", ""));
const unknown = positionals.find((name) => !all.includes(name));
if (unknown) throw new Error(`No benchmark is named "${unknown}". Choose from: ${all.join(", ")}`);
if (values.write && values.only) throw new Error("--write needs a whole benchmark, so it cannot go with --only");

for (const name of positionals.length > 0 ? positionals : all) {
  const { default: measure, method } = await import(`./${name}.bench.mjs`);
  const bench = new Bench(values.only);
  try {
    await measure(bench);
  } finally {
    await bench.cleanUp();
  }
  console.log(`\n## ${name}\n\n${formatTable(bench.rows)}\n`);
  if (values.write) writeSection(name, method, bench.rows);
}
