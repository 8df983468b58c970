// Every ```ts block of the manual is type-checked on its own, and run unless its fence says `no-run`.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import ts from "typescript";
import { afterAll, beforeAll, expect, test } from "vitest";
import { repoRoot, run, scratchFolder } from "../support/process.mjs";

const pages = [
  "README.md",
  ...readdirSync(join(repoRoot, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
  ...readdirSync(join(repoRoot, "packages")).map((name) => `packages/${name}/README.md`),
].filter((page) => page.includes(process.env.PIKE_PAGE ?? ""));
const textOf = (page) => readFileSync(join(repoRoot, page), "utf8");

// Inside node_modules, where the blocks can import the packages and no linter looks.
const folder = join(repoRoot, "test", "node_modules", ".cache", `code-blocks-${process.pid}`);
const blocks = pages.flatMap((page) =>
  Array.from(textOf(page).matchAll(/^```(?:ts|js)( no-run)?\n(.*?)^```$/gms), ({ 1: noRun, 2: code, index }) => {
    const name = `${page}:${textOf(page).slice(0, index).split("\n").length}`;
    const path = join(folder, `${name.replace(/\W/g, "-")}.mts`);
    return { name, path, runs: !noRun, code: code.replaceAll('"pike-protocols/', '"@pike/') };
  }),
);

beforeAll(() => {
  mkdirSync(folder, { recursive: true });
  for (const { path, code } of blocks) writeFileSync(path, code);
});
afterAll(() => rmSync(folder, { recursive: true }));

test("every block compiles", { timeout: 120_000 }, () => {
  const options = { module: "nodenext", target: "esnext", strict: true, types: ["node"], skipLibCheck: true };
  const program = ts.createProgram(
    blocks.map(({ path }) => path),
    ts.convertCompilerOptionsFromJson(options, repoRoot).options,
  );
  const host = { getCanonicalFileName: String, getCurrentDirectory: () => folder, getNewLine: () => "\n" };
  expect(blocks.length).toBeGreaterThan(0);
  expect(ts.formatDiagnostics(ts.getPreEmitDiagnostics(program), host)).toBe("");
});

test.each(blocks.filter(({ runs }) => runs))("$name runs", async ({ path, code }) => {
  const script = path.replace(/ts$/, "js");
  const compilerOptions = { module: "esnext", target: "es2023" };
  writeFileSync(script, ts.transpileModule(code, { compilerOptions }).outputText);
  const cwd = scratchFolder("code-block");
  const { status, stderr } = await run(process.execPath, [script], { cwd: cwd.path, check: false, timeout: 25_000 });
  cwd.remove();
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
});

test.each(pages)("the links of %s lead somewhere", (page) => {
  const prose = textOf(page).replace(/```.*?```|`[^`]*`/gs, "");
  const targets = Array.from(prose.matchAll(/\]\((?!\w+:|#)([^)#]+)/g), (match) => match[1]);
  expect(targets.filter((target) => !existsSync(join(repoRoot, dirname(page), target)))).toEqual([]);
});
