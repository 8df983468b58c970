import { build } from "esbuild";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { expect, onTestFinished, test } from "vitest";
import { repoRoot, run, scratchFolder } from "../support/process.mjs";

async function bundle(contents, options) {
  const stdin = { contents, resolveDir: join(repoRoot, "test") };
  return (await build({ stdin, bundle: true, minify: true, write: false, ...options })).outputFiles[0].text;
}

test.each(["esm", "cjs"])("bz2 and gz use their threads from one %s file", async (format) => {
  const folder = scratchFolder("bundle");
  onTestFinished(folder.remove);
  const path = join(folder.path, format === "esm" ? "app.mjs" : "app.cjs");
  const source = `import * as bz2 from "@pike/bz2"; import * as gz from "@pike/gz";
    for (const codec of [bz2, gz]) {
      codec.decompress(codec.compressSync("ab".repeat(5e5), { threads: 2, level: 1 })).then((data) => console.log(String(data.length)));
    }`;
  writeFileSync(path, await bundle(source, { platform: "node", format }));
  expect((await run(process.execPath, [path], { cwd: folder.path })).stdout).toBe("1000000\n1000000\n");
});

test("the browser builds of bz2 and hpack need nothing of Node", async () => {
  const source = `import { compress, createDecompressWebStream } from "@pike/bz2"; import { Context } from "@pike/hpack";
    globalThis.result = compress("ab".repeat(5e5), { threads: 2, level: 1 }).then(async (packed) => {
      let length = 0;
      for await (const chunk of ReadableStream.from([packed]).pipeThrough(createDecompressWebStream())) length += chunk.length;
      return JSON.stringify([length, new Context().decode(new Context().encode([["a", "café"]]))]);
    });`;
  const globals = { atob, setTimeout, TextEncoder, TextDecoder, ReadableStream, WritableStream };
  runInNewContext(await bundle(source, { platform: "browser" }), globals);
  expect(await globals.result).toBe('[1000000,[["a","café"]]]');
});
