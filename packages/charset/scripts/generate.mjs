// Rewrites src/tables/*.data.ts: `node packages/charset/scripts/generate.mjs`. The build does not need it.
// It reads the Debian packages locales, recode, icu-devtools and libi18n-charset-perl, and @exodus/bytes from test/.
import { writeFileSync } from "node:fs";
import { collectMappings } from "./mappings.mjs";
import { collectNames } from "./names.mjs";
import { pack, packPages } from "./pack.mjs";
import { reversible, whatwgLabels } from "./sources.mjs";

// Probing an encoder throws for most code points, and the stack traces would take most of the time.
Error.stackTraceLimit = 2;

const webLabels = whatwgLabels();
const tables = collectMappings(Object.keys(webLabels));
const charsets = collectNames(tables, webLabels);
const nameOf = (key) => charsets.get(key)?.name ?? key;

/** The earlier single-byte table that `table` differs least from, if that saves room. Bases have no base themselves. */
function nearestBase(table, candidates) {
  const cost = (key) =>
    key ? pack(table.decodes, tables.get(key).decodes).length * 2 + 20 : pack(table.decodes).length;
  return candidates.reduce((best, key) => (cost(key) < cost(best) ? key : best), undefined);
}

const roots = [];
const rows = [...tables].map(([key, table]) => {
  const base = table.shape === "single" ? nearestBase(table, roots) : table.base;
  if (table.shape === "single" && !base) roots.push(key);
  const decodes = packPages(table.decodes, tables.get(base)?.decodes);
  const encodes = pack(table.encodes, reversible(table.decodes).encodes);
  return [nameOf(key), [table.shape, base ? nameOf(base) : "", decodes, encodes].join(" ")];
});
const isLarge = ([, text]) => text.length > 1000;

const lines = (rows) => `\`\n${rows.map((row) => `${row.join(" ")}\n`).join("")}\``;
const write = (file, text) =>
  writeFileSync(
    new URL(`../src/tables/${file}`, import.meta.url),
    `// Written by scripts/generate.mjs. Do not edit.\n\n${text}\n`,
  );

write(
  "mappings.data.ts",
  `// A table is a shape, a base table, and the packed changes for decoding and for encoding.
// Each string is in a function, so that V8 only skims it until it is needed.

/** A line for each small table, after its name. */
export function smallTables(): string {
  return ${JSON.stringify(
    `\n${rows
      .filter((row) => !isLarge(row))
      .map((row) => `${row.join(" ")}\n`)
      .join("")}`,
  ).replaceAll("\\n", "\\n\\\n")};
}

export const LARGE_TABLES: Readonly<Record<string, (() => string) | undefined>> = {
${rows
  .filter(isLarge)
  .map(([name, text]) => `  "${name}"() { return "${text}"; },`)
  .join("\n")}
};`,
);
const sorted = [...charsets.values()].sort((a, b) => a.name.localeCompare(b.name, "en", { numeric: true }));
write(
  "names.data.ts",
  `/** A line for each charset: its canonical name, its MIB numbers after "#", and its aliases. */
export const NAMES: string = ${lines(sorted.map(({ name, mibs, aliases }) => [name, ...mibs.map((mib) => `#${mib}`), ...aliases]))};

/** A line for each encoding of the WHATWG Encoding Standard: its name and its other labels. */
export const WEB_LABELS: string = ${lines(Object.entries(webLabels).map((row) => row.flat()))};`,
);
