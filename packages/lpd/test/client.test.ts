import * as lpd from "@pike/lpd";
import { createReadStream } from "node:fs";
import { describe, expect, test } from "vitest";
import { localhostCertificate } from "../../../test/support/certificate.mjs";
import { failureOf, modes } from "../../../test/support/modes.js";
import { scriptedPeer } from "../../../test/support/scripted-peer.js";
import { spooler } from "./support.js";

describe.each(modes)("$name", (mode) => {
  async function start(script = {}, options = {}) {
    const peer = await scriptedPeer(spooler, script);
    const create = mode.pick(lpd.createClient, lpd.createClientSync);
    const client = create({ ...peer.address, user: "ann", clientName: "desk", ...options });
    return { client, peer, parts: async () => (await peer.state()).parts };
  }

  test("sends the control file and then the data, counted in bytes", async () => {
    const { client, parts } = await start();
    const { number } = await client.sendJob("q", "é\n", { name: "A b", copies: 2, banner: true });
    const id = `A${String(number).padStart(3, "0")}desk`;
    const control = `Hdesk\nPann\nJA b\nCdesk\nLann\nfdf${id}\nfdf${id}\nUdf${id}\nNA b\n`;
    expect(await parts()).toEqual(["\x02q", `\x02${control.length} cf${id}`, control, `\x033 df${id}`, "\xc3\xa9\n"]);
  });

  test("sends bytes raw, PostScript as such, and the data first on request", async () => {
    const { client, parts } = await start();
    await client.sendJob("q", Uint8Array.of(9, 0, 255).subarray(1), { dataFirst: true });
    expect((await parts()).slice(2)).toEqual([
      "\0\xff",
      expect.stringContaining("cfA"),
      expect.stringContaining("\nldfA"),
    ]);
    await client.sendJob("q", { size: 2, chunks: [Buffer.from("%"), Buffer.from("!")] }, { type: "postscript" });
    expect((await parts()).slice(2)).toEqual([expect.stringContaining("\nodfA"), expect.anything(), "%!"]);
  });

  test.each([1, 3])("never completes a document of 2 bytes whose size is given as %d", async (size) => {
    const { client, peer, parts } = await start();
    expect(await failureOf(() => client.sendJob("q", { size, chunks: [Buffer.from("ab")] }))).toBeInstanceOf(
      RangeError,
    );
    await expect.poll(peer.openSockets).toBe(0);
    expect(await parts()).toHaveLength(4);
  });

  test.each([
    [1, "\x01no such queue\n", { code: "QUEUE_REFUSED", peerCode: 1, peerText: "no such queue" }],
    [1, "lpd: go away\n", { code: "QUEUE_REFUSED", peerText: "lpd: go away" }],
    [4, "\x02", { code: "JOB_REFUSED", peerCode: 2 }],
    [3, "", { code: "CONNECTION_CLOSED" }],
    [5, "", { code: "DELIVERY_UNKNOWN" }],
  ])("reports a failure at step %d", async (failAt, failure, expected) => {
    const { client } = await start({ failAt, failure });
    expect(await failureOf(() => client.sendJob("q", "a"))).toMatchObject(expected);
  });

  test("lists and deletes", async () => {
    const { client, parts } = await start({ answer: "idle é\n" });
    for (const [call, line] of [
      [() => client.status("q"), "\x03q"],
      [() => client.status("q", { long: true, only: [7, "bo"] }), "\x04q 7 bo"],
      [() => client.deleteJob("q", 0), "\x05q ann 0"],
      [() => client.deleteJob("q"), "\x05q ann"],
    ]) {
      expect([await call(), await parts()]).toEqual(["idle é\n", [line]]);
    }
    expect((await failureOf(() => client.startQueue("q"))).code).toBe("QUEUE_REFUSED");
  });

  test("starts a queue, and bounds a listing", async () => {
    const { client, parts } = await start({ answer: "\0" }, { maxReplyBytes: 1 });
    await client.startQueue("q");
    expect(await parts()).toEqual(["\x01q"]);
    const talker = await start({ answer: "ab" }, { maxReplyBytes: 1 });
    expect((await failureOf(() => talker.client.status("q"))).limit).toBe("maxReplyBytes");
  });

  test("prints over TLS, to a spooler that it can verify", async () => {
    const tls = await localhostCertificate();
    const { client, peer, parts } = await start({ tls }, { tls: { ca: tls.cert } });
    await client.sendJob("q", "secret");
    expect((await parts()).at(-1)).toBe("secret");
    const wary = mode.pick(lpd.createClient, lpd.createClientSync)({ ...peer.address, tls: true });
    expect((await failureOf(() => wary.status("q"))).message).toMatch(/certificate/);
  });

  test("refuses bad arguments before it connects", async () => {
    const { client, parts } = await start();
    for (const [call, type] of [
      [() => client.sendJob("q\nx", "a"), TypeError],
      [() => client.sendJob("q", "a", { name: "a\nProot" }), TypeError],
      [() => client.sendJob("q", "a", { type: "pdf" }), TypeError],
      [() => client.sendJob("q", "a", { copies: 0 }), RangeError],
      [() => client.sendJob("q", ""), RangeError],
      [() => client.deleteJob("q", NaN), RangeError],
      [() => start({}, { clientName: "../x" }), TypeError],
    ]) {
      expect(await failureOf(call)).toBeInstanceOf(type);
    }
    expect(await parts()).toBeUndefined();
  });
});

test("a file's stream is closed when the job is refused, and its error is the call's", async () => {
  const peer = await scriptedPeer(spooler, { failAt: 1, failure: "\x01" });
  const send = (chunks) => failureOf(() => lpd.createClient(peer.address).sendJob("q", { size: 9999, chunks }));
  expect((await send(createReadStream(new URL("missing", import.meta.url)))).code).toBe("ENOENT");
  expect((await peer.state()).parts).toBeUndefined();
  const file = createReadStream(new URL(import.meta.url), { highWaterMark: 16 });
  expect((await send(file)).code).toBe("QUEUE_REFUSED");
  await expect.poll(() => file.closed).toBe(true);
});
