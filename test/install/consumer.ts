import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { localhostCertificate } from "../support/certificate.mjs";
import { repoRoot, run, scratchFolder } from "../support/process.mjs";
import { inThread } from "../support/thread.mjs";

// Without the variables of the `npm run` that started us, which would point an install back at this checkout.
const env = Object.fromEntries(
  Object.keys(process.env)
    .filter((name) => /^(npm_(?!config_registry)|NODE_PATH$)/.test(name))
    .map((name) => [name, undefined]),
);

export const npm = (cwd, ...args) =>
  run("npm", [...args, "--prefer-offline", "--no-audit", "--no-fund"], { cwd, env, timeout: 500_000 });

export const pnpm = (cwd, ...args) =>
  run("npx", ["--yes", "--prefer-offline", "pnpm@10.34.9", ...args], { cwd, env, timeout: 500_000 });

/** An empty project outside the checkout, for one test. */
export function newProject(manifest = {}) {
  const { path, remove } = scratchFolder("consumer");
  onTestFinished(remove);
  writeFileSync(join(path, "package.json"), JSON.stringify({ name: "consumer", private: true, ...manifest }));
  return path;
}

/** What users write to import the public entry points of `packages`. */
export function specifiersOf(packages, prefix) {
  return packages.flatMap(({ name, entries }) =>
    entries.filter(({ isPublic }) => isPublic).map(({ subpath }) => `${prefix}/${name}${subpath}`),
  );
}

export async function expectImportAndRequire(project, specifiers) {
  const script = `const { deepEqual } = require("node:assert");
    const names = (module) => Object.keys(module).filter((name) => name !== "__esModule");
    Promise.all(${JSON.stringify(specifiers)}.map(async (specifier) => {
      deepEqual(names(require(specifier)), names(await import(specifier)));
      return names(require(specifier)).length;
    })).then((counts) => console.log(counts.every((count) => count > 0)));`;
  expect((await run(process.execPath, ["--eval", script], { cwd: project })).stdout).toBe("true\n");
}

export async function expectBlockingFetch(project, prefix) {
  const identity = await localhostCertificate();
  const server = await inThread(async (require, tls) => {
    const https = require("node:https").createServer(tls, (_, response) => response.end("hello"));
    await new Promise((resolve) => https.listen(0, "127.0.0.1", resolve));
    return { port: https.address().port };
  }, identity);
  onTestFinished(server.stop);
  const script = `import { getUrlSync } from "${prefix}/http";
    console.log(getUrlSync("https://localhost:${server.port}/", { tls: { ca: ${JSON.stringify(identity.cert)} } }).text());`;
  writeFileSync(join(project, "fetch.mjs"), script);
  expect((await run(process.execPath, ["fetch.mjs"], { cwd: project })).stdout).toBe("hello\n");
}

/** Checks every declaration file too, with only Node's types beside them. */
export async function expectTypes(project, specifiers, prefix) {
  mkdirSync(join(project, "typed"));
  const source = `${specifiers.map((specifier, i) => `export * as m${i} from "${specifier}";`).join("\n")}
    import { connect, connectSync } from "${prefix}/net";
    export const plain: string | null = connectSync({ port: 1 }).readLine();
    export const promised: Promise<string | null> = (await connect({ port: 1 })).readLine();
    // @ts-expect-error: the types are real, and not any
    export const wrong: number = connectSync({ port: 1 }).readLine();`;
  writeFileSync(join(project, "typed", "main.mts"), source);
  for (const [module, moduleResolution] of [
    ["nodenext", "nodenext"],
    ["preserve", "bundler"],
  ]) {
    const typeRoots = [join(repoRoot, "node_modules/@types")];
    const compilerOptions = {
      module,
      moduleResolution,
      strict: true,
      noEmit: true,
      target: "es2022",
      types: ["node"],
      typeRoots,
    };
    writeFileSync(join(project, "typed", "tsconfig.json"), JSON.stringify({ compilerOptions }));
    const tsc = join(repoRoot, "node_modules/typescript/bin/tsc");
    const { stdout, status } = await run(process.execPath, [tsc, "-p", "typed"], { cwd: project, check: false });
    expect({ stdout, status }).toEqual({ stdout: "", status: 0 });
  }
}
