import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { TextDecoder as ReferenceDecoder } from "@exodus/bytes/encoding.js";
import { decode } from "@pike/charset";
import { build } from "esbuild";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { lacks } from "../support/needs.mjs";
import { repoRoot, run, scratchFolder } from "../support/process.mjs";

const EDGES = [
  0, 0x0a, 0x0e, 0x1b, 0x21, 0x24, 0x28, 0x30, 0x39, 0x40, 0x42, 0x49, 0x4a, 0x5c, 0x7f, 0x80, 0x81, 0x84, 0x8e, 0x8f,
  0x90, 0xa0, 0xa1, 0xbf, 0xc2, 0xd8, 0xdc, 0xe0, 0xed, 0xf0, 0xf4, 0xfe, 0xff,
];
const ESCAPES = ["(B", "(J", "(I", "$B", "$@"].map((escape) => [0x1b, ...Buffer.from(escape)]);
const input = fc
  .array(
    fc.oneof(
      { weight: 6, arbitrary: fc.constantFrom(...EDGES) },
      { weight: 2, arbitrary: fc.nat(255) },
      { weight: 1, arbitrary: fc.constantFrom(...ESCAPES) },
    ),
  )
  .map((parts) => Uint8Array.from(parts.flat()));

// For UTF-8, this also shows that the platform's decoder, which takes the valid inputs, agrees with ours.
test.each([
  "utf-8",
  "utf-16le",
  "utf-16be",
  "shift_jis",
  "euc-jp",
  "iso-2022-jp",
  "euc-kr",
  "gbk",
  "gb18030",
  "big5",
  "x-user-defined",
])("bad %s is replaced as @exodus/bytes replaces it", (charset) => {
  fc.assert(
    fc.property(fc.array(input, { minLength: 30, maxLength: 30 }), (inputs) => {
      for (const bytes of inputs) {
        expect(decode(bytes, charset, { web: true, replacement: "\ufffd" })).toBe(
          new ReferenceDecoder(charset).decode(bytes),
        );
      }
    }),
  );
});

test("the platform's UTF-8 and ours agree on every character", () => {
  const planes = Array.from({ length: 0x110000 }, (_, i) => (i >> 11 === 0x1b ? "" : String.fromCodePoint(i)));
  for (let at = 0; at < planes.length; at += 0x8000) {
    const text = planes.slice(at, at + 0x8000).join("");
    // A bad byte sends the whole piece through our own code.
    const spoiled = Buffer.concat([Buffer.of(0xff), Buffer.from(text)]);
    expect(decode(spoiled, "utf-8", { replacement: "" }) === text && decode(Buffer.from(text), "utf-8") === text).toBe(
      true,
    );
  }
});

const SCRIPT = `
  import * as charset from "@pike/charset";
  const { createDecodeWebStream, decode, encode } = charset;
  const long = "日本語 and ASCII, ".repeat(2000);
  const facts = {
    hasNodeStreams: "createDecodeStream" in charset,
    agreesWithPlatform: ["shift_jis", "iso-2022-jp", "gb18030", "utf-8", "utf-16le"].every((name) => {
      const bytes = encode(long, name);
      return decode(bytes, name) === long && new TextDecoder(name).decode(bytes) === long;
    }),
    single: decode(encode("Hi", "cp037"), "cp037") + decode(Uint8Array.of(0xe9), "latin1"),
  };
  const source = new ReadableStream({ start: (stream) => stream.enqueue(Uint8Array.of(0x80)) });
  source.pipeThrough(createDecodeWebStream("windows-1252")).getReader().read().then(({ value }) => {
    const json = JSON.stringify({ ...facts, streamed: value });
    if (globalThis.document) document.body.textContent = json;
    else console.log(json);
  });`;
const FACTS = { agreesWithPlatform: true, single: "Hié", streamed: "€" };

async function bundle(platform: "node" | "browser") {
  const folder = scratchFolder("charset");
  onTestFinished(folder.remove);
  const stdin = { contents: SCRIPT, resolveDir: join(repoRoot, "test") };
  await build({ stdin, bundle: true, minify: true, platform, outfile: join(folder.path, "bundle.js") });
  return folder.path;
}

test("it works bundled into one file", async () => {
  const { stdout } = await run(process.execPath, [join(await bundle("node"), "bundle.js")]);
  expect(JSON.parse(stdout)).toEqual({ ...FACTS, hasNodeStreams: true });
});

test.skipIf(lacks("chromium", "chromium"))("it works in headless Chromium", { timeout: 120_000 }, async () => {
  const folder = await bundle("browser");
  writeFileSync(
    join(folder, "index.html"),
    '<!doctype html><meta charset="utf-8"><body><script src="bundle.js"></script>',
  );
  const { stdout } = await run("chromium", [
    ...["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking"],
    ...["--disable-component-update", "--disable-sync", "--host-resolver-rules=MAP * ~NOTFOUND"],
    ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []),
    `--user-data-dir=${join(folder, "profile")}`,
    "--dump-dom",
    pathToFileURL(join(folder, "index.html")).href,
  ]);
  expect(JSON.parse(/<body>(.*)<\/body>/s.exec(stdout)![1])).toEqual({ ...FACTS, hasNodeStreams: false });
});
