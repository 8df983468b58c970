import * as lpd from "@pike/lpd";
import { describe, expect, onTestFinished, test } from "vitest";
import { noise } from "../../packages/buffer/test/node/samples.js";
import { startLprng } from "../peers/lprng.mjs";
import { failureOf, modes } from "../support/modes.js";
import { lacks, lacksRoot } from "../support/needs.mjs";

describe.skipIf(lacks("checkpc", "lprng") || lacksRoot("LPRng")).each(modes)("LPRng, $name", (mode) => {
  async function start(options = {}) {
    const peer = await startLprng();
    onTestFinished(peer.stop);
    const create = mode.pick(lpd.createClient, lpd.createClientSync);
    // The spooler looks this name up.
    return {
      peer,
      client: create({ host: "127.0.0.1", port: peer.port, user: "ann", clientName: "localhost", ...options }),
    };
  }

  test("prints text, PostScript and raw bytes", async () => {
    const { peer, client } = await start();
    const bytes = Buffer.from(noise(300_000));
    for (const size of [8, 100]) {
      const chunks = [Buffer.from("mistaken"), Buffer.from("!")];
      expect(await failureOf(() => client.sendJob("q", { size, chunks }))).toBeInstanceOf(RangeError);
    }
    await client.sendJob("q", "twice\n", { copies: 2 });
    await client.sendJob("q", "%!PS\nshowpage\n", { type: "postscript", dataFirst: true });
    await client.sendJob("q", { size: bytes.length, chunks: [bytes.subarray(0, 7), bytes.subarray(7)] });
    await client.startQueue("q");
    const parts = ["twice\ntwice\n", "%!PS\nshowpage\n", bytes.toString("latin1")];
    await expect
      .poll(() => parts.map((part) => peer.printed().includes(part)), { timeout: 20_000 })
      .toEqual([true, true, true]);
    expect(peer.printed()).not.toContain("mistake");
  });

  test("lists, deletes and refuses, from a reserved port", async () => {
    const { client, peer } = await start({ useReservedPort: true });
    const { number } = await client.sendJob("held", "a", { name: "report" });
    // LPRng may confirm a job before it has filed it. Reserved ports are too few to wait with.
    const watcher = lpd.createClient({ host: "127.0.0.1", port: peer.port });
    await expect.poll(() => watcher.status("held", { long: true })).toMatch(/hold +ann@/);
    expect(await client.status("held", { long: true })).toMatch(new RegExp(`ann@localhost\\+0*${number} .*report`));
    expect(await client.deleteJob("held", number)).toContain("dequeued");
    expect(await client.status("held", { long: true })).not.toMatch(/hold +ann@/);
    const refusal = await failureOf(() => client.sendJob("missing", "a"));
    expect(refusal).toMatchObject({ code: "QUEUE_REFUSED", peerText: expect.stringContaining("missing") });
  });
});
