import { decode } from "@pike/bittorrent/bencoding";
import { announce, announceSync, scrape, scrapeSync, serve } from "@pike/bittorrent/tracker";
import { getUrl } from "@pike/http";
import { serve as serveHttp } from "@pike/http/server";
import { openUdp } from "@pike/net";
import { networkInterfaces } from "node:os";
import { describe, expect, test } from "vitest";
import { failureOf, modes } from "../../../test/support/modes.js";
import { inThread } from "../../../test/support/thread.mjs";
import { at, bytesOf, closing, textOf } from "./support.js";

const infoHash = "2b00ff25".repeat(5);
const other = "11".repeat(20);
const hasIpv6 = Object.values(networkInterfaces())
  .flat()
  .some(({ address }) => address === "::1");

const start = async (options = {}) =>
  closing(
    await inThread(async (require, options) => {
      const { url, udpUrl } = await require("@pike/bittorrent/tracker").serve(options);
      return { url, udpUrl };
    }, options),
  );

describe.each(modes)("$name", (mode) => {
  const [tell, count] = [mode.pick(announce, announceSync), mode.pick(scrape, scrapeSync)];

  describe.each(["url", "udpUrl"])("by %s", (kind) => {
    test.for(hasIpv6 ? ["127.0.0.1", "::1"] : ["127.0.0.1"])("events and scrape on %s", async (host) => {
      const url = (await start({ host, interval: 60_000 }))[kind];
      await tell(url, { infoHash, port: 7000, event: "started" });
      expect(await tell(url, { infoHash, port: 7001, event: "started", left: 2 ** 40 })).toMatchObject({
        peers: [{ host, port: 7000 }],
        interval: 60_000,
        seeders: 1,
        leechers: 1,
      });
      await tell(url, { infoHash, port: 7001, event: "completed" });
      await tell(url, { infoHash, port: 7000, event: "stopped" });
      const many = Array.from({ length: 80 }, (_, i) => String(i).padStart(40, "0"));
      expect((await count(url, [...many, infoHash])).get(infoHash)).toEqual({ seeders: 1, leechers: 0, downloads: 1 });
    });

    test("tiers lead past a tracker that refuses", async () => {
      const [listed, open] = [(await start({ torrents: [other] }))[kind], (await start())[kind]];
      expect(await failureOf(() => tell(listed, { infoHash, port: 7000 }))).toMatchObject({
        code: "TRACKER_REFUSED",
        peerText: "this torrent is not listed",
      });
      expect((await tell([["wss://127.0.0.1/", listed], [open]], { infoHash, port: 7000 })).seeders).toBe(1);
      expect(await failureOf(() => tell(open, { infoHash: "abc", port: 7000 }))).toBeInstanceOf(TypeError);
    });
  });
});

test("peers expire, and torrents can be listed and removed", async () => {
  const tracker = closing(await serve({ torrents: [], peerTimeout: 50 }));
  tracker.addTorrent(infoHash);
  expect((await announce(tracker.url, { infoHash, port: 7000 })).seeders).toBe(1);
  await expect.poll(() => tracker.stats(infoHash).seeders).toBe(0);
  tracker.removeTorrent(infoHash);
  await expect(announce(tracker.url, { infoHash, port: 7000 })).rejects.toThrow(/not listed/);
});

test("its stores are bounded", async () => {
  const { url } = closing(await serve({ maxTorrents: 1, maxPeers: 2 }));
  await announce(url, { infoHash, port: 7000 });
  await expect(announce(url, { infoHash: other, port: 7000 })).rejects.toThrow(/full/);
  for (const port of [7001, 7001]) await announce(url, { infoHash, port });
  await expect(announce(url, { infoHash, port: 7002 })).rejects.toThrow(/full/);
});

test("bad requests are refused", async () => {
  const tracker = closing(await serve());
  expect(textOf(decode((await getUrl(`${tracker.url}?info_hash=x`)).body)["failure reason"])).toMatch(/20 bytes/);
  const socket = closing(await openUdp({ host: "127.0.0.1" }));
  await socket.send(bytesOf(`unissued\0\0\0\x01txid${"x".repeat(82)}`), { host: tracker.host, port: tracker.port });
  expect(textOf((await socket.receive()).bytes)).toBe("\0\0\0\x03txidbad id");
});

test("a passkey is sent but never shown, and a list of peers is read", async () => {
  const server = closing(
    await serveHttp({}, ({ query }) =>
      query.get("passkey") === "secret"
        ? { body: "d8:intervali9e5:peersld2:ip8:10.0.0.14:porti5eeee" }
        : { status: 403 },
    ),
  );
  expect((await announce(`http://${at(server)}/announce?passkey=secret`, { infoHash, port: 7000 })).peers).toEqual([
    { host: "10.0.0.1", port: 5 },
  ]);
  const error = await failureOf(() => announce(`http://${at(server)}/announce?passkey=hush`, { infoHash, port: 7000 }));
  expect(error.peerCode).toBe(403);
  expect(error.message).not.toContain("hush");
});
