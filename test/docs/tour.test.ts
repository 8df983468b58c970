import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { bundle } from "../support/bundle.mjs";
import { repoRoot, run } from "../support/process.mjs";
import { inThread } from "../support/thread.mjs";

const examples = join(repoRoot, "docs", "examples");
const stops = readdirSync(join(examples, "tour")).sort();
const titlesIn = (output) => output.match(/^[^\s=].*/gm);

test("the tour visits every stop in both modes", { timeout: 120_000 }, async () => {
  const { stdout, stderr } = await run(process.execPath, [join(examples, "tour.mjs")]);
  const [blocking, awaiting] = stdout.split("=== The same with await ===");
  expect(stderr).toBe("");
  expect(titlesIn(blocking)).toHaveLength(stops.length);
  expect(titlesIn(awaiting)).toEqual(titlesIn(blocking));
  // Each stop prints something under its title.
  expect(stdout.match(/^[^\s=].*\n {2}\S/gm)).toHaveLength(2 * stops.length);
});

test("given a URL, it fetches that", async () => {
  const server = await inThread((require) =>
    require("@pike/http/server")
      .serve({}, () => ({ body: "hello" }))
      .then(({ port }) => ({ port })),
  );
  onTestFinished(server.stop);
  const { stdout } = await run(process.execPath, [join(examples, "tour.mjs"), `http://127.0.0.1:${server.port}/`]);
  expect(stdout).toMatch(/^200 .*5 bytes\n\nhello\n$/);
});

test.each(["esm", "cjs"])("every stop works from one minified %s file", { timeout: 120_000 }, async (format) => {
  const contents = `${stops.map((file, i) => `import * as stop${i} from "./tour/${file}";`).join("\n")}
    const stops = [${stops.map((_, i) => `stop${i}`)}];
    if (process.argv[2]) {
      const servers = JSON.parse(process.argv[2]);
      for (const [i, stop] of stops.entries()) stop.blocking(servers[i]);
      console.log("done");
    } else {
      process.on("disconnect", () => process.exit());
      Promise.all(stops.map((stop) => stop.startServers?.())).then((servers) => process.send(servers));
    }`;
  const outfile = await bundle(contents, format, examples);

  const options = { cwd: dirname(outfile), env: { ...process.env, NODE_PATH: "" } };
  const host = spawn(process.execPath, [outfile], { ...options, stdio: ["ignore", "inherit", "inherit", "ipc"] });
  onTestFinished(() => void (host.connected && host.disconnect()));
  const [servers] = await Promise.race([once(host, "message"), once(host, "exit")]);
  expect(servers).toHaveLength(stops.length);
  expect((await run(process.execPath, [outfile, JSON.stringify(servers)], options)).stdout).toMatch(/\ndone\n$/);
});
