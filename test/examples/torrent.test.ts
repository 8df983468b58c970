import { seed } from "@pike/bittorrent";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { folderWith, runExample } from "./example.js";

test("a torrent is made, and downloaded by its magnet link with a progress bar", async () => {
  const cwd = folderWith({ "album/one.txt": "one".repeat(20_000), "album/two.txt": "two" });
  const made = await runExample("make-torrent.mjs", ["--piece-length", "16", "album"], { cwd });
  expect(made.stdout).toMatch(/^magnet:\?xt=urn:btih:[\da-f]{40}&dn=album\n$/);
  expect(await runExample("make-torrent.mjs", ["album"], { cwd })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("exists"),
  });

  const seeder = await seed(readFileSync(join(cwd, "album.torrent")), { directory: cwd, dht: false });
  onTestFinished(() => seeder.close());
  const args = ["--no-dht", "--peer", `127.0.0.1:${seeder.port}`, "-d", "copy", made.stdout.trim()];
  const fetched = await runExample("download-torrent.mjs", args, { cwd });
  expect(fetched).toMatchObject({ status: 0, stderr: expect.stringMatching(/\[#{30}\] 100%/) });
  expect(readFileSync(join(cwd, "copy/album/two.txt"), "utf8")).toBe("two");
});
