import { readdirSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { listPackages } from "../../scripts/lib/workspace.mjs";
import { repoRoot, run, scratchFolder } from "../support/process.mjs";
import {
  expectBlockingFetch,
  expectImportAndRequire,
  expectTypes,
  newProject,
  npm,
  pnpm,
  specifiersOf,
} from "./consumer.js";

const packages = listPackages();
const packed = scratchFolder("tarballs");
const tarballOf = (name) =>
  join(
    packed.path,
    readdirSync(packed.path).find((file) => new RegExp(`^pike-${name}-\\d`).test(file)),
  );
const withSiblings = (name) => [name, ...packages.find((each) => each.name === name).siblings.flatMap(withSiblings)];

beforeAll(() => pnpm(repoRoot, "--filter", "@pike/*", "pack", "--pack-destination", packed.path));
afterAll(packed.remove);

test.each(packages)("npm installs $name with only its own dependencies", async (pkg) => {
  const project = newProject();
  await npm(project, "install", ...new Set(withSiblings(pkg.name).map(tarballOf)));
  await expectImportAndRequire(project, specifiersOf([pkg], "@pike"));
  if (pkg.name === "http") await expectBlockingFetch(project, "@pike");
});

test("pnpm installs them all, and their types resolve", async () => {
  const overrides = Object.fromEntries(packages.map(({ name }) => [`@pike/${name}`, `file:${tarballOf(name)}`]));
  const project = newProject({ dependencies: overrides, pnpm: { overrides } });
  await pnpm(project, "install", "--prefer-offline", "--no-frozen-lockfile");
  await expectImportAndRequire(project, specifiersOf(packages, "@pike"));
  await expectBlockingFetch(project, "@pike");
  await expectTypes(project, specifiersOf(packages, "@pike"), "@pike");
});

test.each(packages)("publint and attw find nothing in $name", async ({ name }) => {
  const tool = (command, ...args) => run(join(repoRoot, "test/node_modules/.bin", command), args, { check: false });
  const reports = await Promise.all([
    tool("publint", "--strict", tarballOf(name)),
    tool("attw", "--profile", "esm-only", "--no-definitely-typed", tarballOf(name)),
  ]);
  for (const { status, stdout, stderr } of reports) expect(status, stdout + stderr).toBe(0);
});
