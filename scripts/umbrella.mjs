// Gathers the built packages under dist/, so that one install from git gives `pike-protocols/<name>`.
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, posix } from "node:path";
import { filesBelow, listPackages, root } from "./lib/workspace.mjs";

const dist = join(root, "dist");
rmSync(dist, { recursive: true, force: true });

for (const { name, folder, entries } of listPackages()) {
  const copy = join(dist, name);
  cpSync(join(folder, "dist"), copy, { recursive: true, filter: (path) => !path.endsWith(".tsbuildinfo") });
  for (const path of filesBelow(copy, /\.c?[jt]s$/)) {
    writeFileSync(
      path,
      readFileSync(path, "utf8").replace(/(from |import ?\(?|require\()"@pike\//g, '$1"pike-protocols/'),
    );
  }
  for (const entry of entries) {
    const stem = `entries/${name}${entry.subpath}`;
    const forward = (extension, target) => {
      const to = posix.relative(posix.dirname(stem), target.replace("./dist", name).replace(/\.d\.ts$/, ".js"));
      mkdirSync(dirname(join(dist, stem)), { recursive: true });
      writeFileSync(join(dist, stem + extension), `export * from "${to}";\n`);
    };
    forward(".d.ts", entry.types);
    forward(".js", entry.default);
    forward(".browser.js", entry.browser ?? entry.default);
  }
}
