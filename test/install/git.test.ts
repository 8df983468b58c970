// These install the last commit, not the working tree.
import { pathToFileURL } from "node:url";
import { test } from "vitest";
import { listPackages } from "../../scripts/lib/workspace.mjs";
import { repoRoot, run } from "../support/process.mjs";
import {
  expectBlockingFetch,
  expectImportAndRequire,
  expectTypes,
  newProject,
  npm,
  pnpm,
  specifiersOf,
} from "./consumer.js";

const url = `git+${pathToFileURL(repoRoot).href.replace(/\/$/, "")}`;
const specifiers = specifiersOf(listPackages(), "pike-protocols");

test("npm installs the umbrella from git", async () => {
  const project = newProject();
  await npm(project, "install", url);
  await expectImportAndRequire(project, specifiers);
  await expectBlockingFetch(project, "pike-protocols");
  await expectTypes(project, specifiers, "pike-protocols");
});

test("pnpm installs the umbrella from git", async () => {
  const commit = (await run("git", ["rev-parse", "HEAD"], { cwd: repoRoot })).stdout.trim();
  const project = newProject({ pnpm: { onlyBuiltDependencies: [`pike-protocols@${url}#${commit}`] } });
  await pnpm(project, "add", "--prefer-offline", url);
  await expectImportAndRequire(project, specifiers);
  await expectBlockingFetch(project, "pike-protocols");
});
