import { concatBytes } from "@pike/buffer";
import * as gz from "@pike/gz";
import { readFileSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { expectSame, noise, prose } from "../../packages/buffer/test/node/samples.js";
import { modes } from "../support/modes.js";
import { lacks } from "../support/needs.mjs";
import { run, scratchFolder } from "../support/process.mjs";

const data = concatBytes([prose(600_000), noise(300_000), new Uint8Array(300_000)]);

describe.skipIf(lacks("gzip", "gzip")).each(modes)("gzip, $name", (mode) => {
  const compress = mode.pick(gz.compress, gz.compressSync);
  const decompress = mode.pick(gz.decompress, gz.decompressSync);

  test.each([
    {},
    { level: 0, threads: 2 },
    { level: 9, threads: 3 },
    { strategy: "rle", windowBits: 8 },
    { header: { name: "a", comment: "b", extra: Uint8Array.of(65, 66, 1, 0, 7), isText: true, hasCrc: true } },
  ])("reads what %j gives", async (options) => {
    for (const input of [data, new Uint8Array(0)]) {
      expectSame((await run("gzip", ["-dc"], { input: await compress(input, options) })).bytes, input);
    }
  });

  test.each(["-1", "-9"])("we read what %s gives", async (level) => {
    const { bytes } = await run("gzip", ["-c", level], { input: data });
    expectSame(await decompress(concatBytes([bytes, bytes])), concatBytes([data, data]));
  });

  test("names and times pass both ways, and it reads a file that was retuned and appended to", async () => {
    const folder = scratchFolder("gzip");
    onTestFinished(folder.remove);
    const inFolder = (name) => join(folder.path, name);
    const mtime = new Date("2001-02-03T04:05:06Z");
    writeFileSync(inFolder("çay"), "one\n");
    utimesSync(inFolder("çay"), mtime, mtime);
    await run("gzip", [inFolder("çay")]);
    expect(gz.readHeader(readFileSync(inFolder("çay.gz")))).toMatchObject({ name: "çay", mtime, os: 3 });

    for (const flags of ["w", "a"]) {
      const file = await mode.pick(gz.open, gz.openSync)(inFolder("x.gz"), flags, { header: { name: "şu", mtime } });
      await file.write("fast ");
      await file.setParams({ level: 9, strategy: "huffman-only", windowBits: 10 });
      await file.write("small ");
      await file.close();
    }
    await run("gzip", ["-dN", inFolder("x.gz")]);
    expect(readFileSync(inFolder("şu"), "utf8")).toBe("fast small fast small ");
    expect(statSync(inFolder("şu")).mtime).toEqual(mtime);
  });
});
