// Writes packages/<name>/api/*.api.md, or with --check fails if one is stale: `npm run api -- [--check] [name…]`.
import { Extractor, ExtractorConfig } from "@microsoft/api-extractor";
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { listPackages } from "./lib/workspace.mjs";

const args = process.argv.slice(2);
const localBuild = !args.includes("--check");
const silent = { default: { logLevel: "none" } };

for (const { name, folder, entries } of listPackages(args.filter((arg) => arg !== "--check"))) {
  mkdirSync(join(folder, "api"), { recursive: true });
  for (const { subpath, types } of entries.filter((entry) => entry.isPublic)) {
    const config = ExtractorConfig.prepare({
      packageJsonFullPath: join(folder, "package.json"),
      configObject: {
        projectFolder: folder,
        mainEntryPointFilePath: join(folder, types),
        newlineKind: "lf",
        compiler: {
          overrideTsconfig: {
            compilerOptions: {
              module: "nodenext",
              target: "esnext",
              lib: ["esnext"],
              types: ["node"],
              skipLibCheck: true,
            },
            files: [join(folder, types)],
          },
        },
        apiReport: {
          enabled: true,
          reportFileName: name + subpath.replaceAll("/", "-"),
          reportFolder: join(folder, "api"),
          reportTempFolder: join(folder, "node_modules", ".cache"),
          includeForgottenExports: true,
        },
        messages: { extractorMessageReporting: silent, tsdocMessageReporting: silent },
      },
    });
    const messageCallback = (message) => (message.handled = message.logLevel !== "error");
    if (!Extractor.invoke(config, { localBuild, messageCallback }).succeeded) {
      console.error(`The API of @pike/${name}${subpath} differs from its report. Run: npm run api -- ${name}`);
      process.exitCode = 1;
    }
  }
}
