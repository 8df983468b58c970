import {
  createTorrentSync,
  download,
  downloadSync,
  encodeTorrent,
  formatMagnet,
  parseTorrent,
  seed,
} from "@pike/bittorrent";
import { createDht } from "@pike/bittorrent/dht";
import { announce, announceSync, scrape, scrapeSync, serve } from "@pike/bittorrent/tracker";
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { at, closing, folder, sample, seedInThread } from "../../packages/bittorrent/test/support.js";
import { downloadWithAria2, startAria2 } from "../peers/aria2.mjs";
import { freePorts } from "../peers/launch.mjs";
import { createHybrid, LIBTORRENT, startLibtorrent } from "../peers/libtorrent.mjs";
import { startNginx } from "../peers/nginx.mjs";
import { startOpentracker } from "../peers/opentracker.mjs";
import { failureOf, modes } from "../support/modes.js";
import { lacks } from "../support/needs.mjs";
import { run } from "../support/process.mjs";

async function expectDownload(mode, data, source, options) {
  const directory = folder();
  await mode.pick(download, downloadSync)(source, { directory, dht: false, ...options });
  data.expectCopyIn(directory);
}

describe.skipIf(lacks("aria2c", "aria2"))("aria2", () => {
  test("we download from it by magnet link, blocking", async () => {
    const data = sample();
    const peers = [at(closing(await startAria2(data.bytes, data.directory)))];
    await expectDownload(modes[1], data, formatMagnet(data.torrent), { peers });
  });

  test("it finds us through our tracker, and downloads by magnet link", async () => {
    const tracker = closing(await serve());
    const [data, directory] = [sample(undefined, { announce: tracker.url }), folder()];
    await data.seed();
    await downloadWithAria2(formatMagnet(data.torrent), directory);
    data.expectCopyIn(directory);
  });

  test("we find it through our tracker, and download by magnet link", async () => {
    const tracker = closing(await serve());
    const data = sample(undefined, { announce: tracker.url });
    closing(await startAria2(data.bytes, data.directory));
    await expect.poll(() => tracker.stats(data.infoHash)?.seeders).toBe(1);
    await expectDownload(modes[0], data, formatMagnet(data.torrent), {});
  });
});

describe.skipIf(lacks(LIBTORRENT, "python3-libtorrent"))("libtorrent", () => {
  test.each(modes)("we download its hybrid torrent, $name", async (mode) => {
    const data = sample();
    const bytes = await createHybrid(data.directory, "data");
    expect(parseTorrent(bytes).kind).toBe("hybrid");
    await expectDownload(mode, data, bytes, {
      peers: [at(closing(await startLibtorrent(bytes, { directory: data.directory })))],
    });
  });

  test("it downloads a hybrid torrent from us", async () => {
    const [data, directory] = [sample(), folder()];
    const bytes = await createHybrid(data.directory, "data");
    const { port } = closing(await seed(bytes, { directory: data.directory, dht: false }));
    await (await startLibtorrent(bytes, { directory, peerPort: port })).stop();
    data.expectCopyIn(directory);
  });

  test("it finds us through our tracker's UDP port", async () => {
    const tracker = closing(await serve());
    const [data, directory] = [sample(undefined, { announce: tracker.udpUrl }), folder()];
    await data.seed();
    await (await startLibtorrent(data.bytes, { directory })).stop();
    data.expectCopyIn(directory);
  });

  /** It dials nobody and starves the peer in the middle, so the one behind that completes only by hearing of it. */
  const servingOnly = (name) => ({
    pex: false,
    chokePolicy: (peers) => peers.filter(({ client }) => client?.startsWith(name)),
  });

  test("it tells us of a seeder by peer exchange", async () => {
    const data = sample();
    const seeder = await data.seed(servingOnly("pike"));
    const options = { directory: folder(), peerPort: seeder.port, isPlain: true, until: "started" };
    const middle = closing(await startLibtorrent(data.bytes, options));
    // Its next list comes a minute after its first. It sends this name only once it has had our handshake.
    await expect.poll(() => seeder.peers[0]?.client).toMatch(/^libtorrent\//);
    await expectDownload(modes[0], data, data.bytes, { peers: [at(middle)] });
  });

  test("we tell it of a seeder by peer exchange", async () => {
    const [data, directory] = [sample(), folder()];
    const seeder = await data.seed(servingOnly("libtorrent"));
    const [port] = await freePorts(1);
    const stop = new AbortController();
    const options = { directory: folder(), peers: [at(seeder)], port, dht: false, signal: stop.signal };
    const middle = download(data.bytes, options).catch(() => {});
    onTestFinished(() => (stop.abort(), middle));
    await expect.poll(() => seeder.peers.length).toBe(1);
    await (await startLibtorrent(data.bytes, { directory, peerPort: port, isPlain: true })).stop();
    data.expectCopyIn(directory);
  });

  test("it finds our seeder in our DHT, and completes a magnet link", async () => {
    const [data, directory] = [sample(), folder()];
    const router = closing(await createDht({ host: "127.0.0.1", bootstrap: [] }));
    await data.seed({ dht: { bootstrap: [at(router)] } });
    await (await startLibtorrent(formatMagnet(data.torrent), { directory, dhtPort: router.port })).stop();
    data.expectCopyIn(directory);
  });

  test("we find it in the DHT and complete a magnet link, and its node stores our announcement", async () => {
    const data = sample();
    const router = closing(await createDht({ host: "127.0.0.1", bootstrap: [] }));
    const peer = closing(await startLibtorrent(data.bytes, { directory: data.directory, dhtPort: router.port }));
    await expectDownload(modes[0], data, formatMagnet(data.torrent), { dht: { bootstrap: [at(router)] } });
    const dht = closing(await createDht({ bootstrap: [at(peer)], readOnly: true }));
    expect((await dht.announce("cd".repeat(20), 7000)).nodes.map(({ port }) => port)).toContain(peer.port);
    expect((await dht.query(at(peer), "get_peers", { info_hash: Buffer.alloc(20, 0xcd) })).values).toEqual([
      Uint8Array.of(127, 0, 0, 1, 0x1b, 0x58),
    ]);
  });
});

describe.skipIf(lacks("opentracker", "opentracker")).each(modes)("opentracker, $name", (mode) => {
  test.each(["url", "udpUrl"])("we meet through its %s", async (kind) => {
    const data = sample();
    const url = closing(await startOpentracker([data.infoHash]))[kind];
    await seedInThread(data, { trackers: url });
    await expectDownload(mode, data, data.bytes, { trackers: url });
    expect((await mode.pick(scrape, scrapeSync)(url, data.infoHash)).get(data.infoHash)).toMatchObject({
      seeders: 1,
      downloads: 1,
    });
    const refusal = await failureOf(() =>
      mode.pick(announce, announceSync)(url, { infoHash: "ee".repeat(20), port: 7000 }),
    );
    expect(refusal.message).toMatch(/not authorized|not listed/);
  });
});

describe.skipIf(lacks("nginx", "nginx-light"))("nginx as a web seed", () => {
  let nginx;
  const config =
    "location /moved/ { rewrite ^/moved(/.*) $1 redirect; } location /whole/ { alias www/; max_ranges 0; }";
  beforeAll(async () => void (nginx = await startNginx({ config })));
  afterAll(() => nginx?.stop());

  test.each(modes)("serves a tree and a single file, $name", async (mode) => {
    const data = sample();
    cpSync(data.directory, nginx.www, { recursive: true });
    const url = `http://${at(nginx)}`;
    const link = `https://127.0.0.1:${nginx.tlsPort}/`;
    await expectDownload(mode, data, encodeTorrent({ ...data.torrent, webSeeds: [link] }), { tls: { ca: nginx.cert } });
    await expectDownload(mode, data, data.bytes, { webSeeds: [`${url}/missing/`, `${url}/whole/`] });

    const single = createTorrentSync(join(data.directory, "data/z.bin"));
    for (const webSeed of [`${url}/data/`, `${url}/moved/data/z.bin`]) {
      const directory = folder();
      await mode.pick(download, downloadSync)(single, { directory, dht: false, webSeeds: [webSeed] });
      expect(readFileSync(join(directory, "z.bin")).equals(readFileSync(join(nginx.www, "data/z.bin")))).toBe(true);
    }
  });
});

test.skipIf(lacks("mktorrent", "mktorrent"))("mktorrent gives the same info-hash", async () => {
  const data = sample(undefined, { isPrivate: true, source: "here" });
  await run("mktorrent", ["-l", "15", "-p", "-s", "here", "-a", "http://127.0.0.1/", "-o", "t.torrent", "data"], {
    cwd: data.directory,
  });
  expect(parseTorrent(readFileSync(join(data.directory, "t.torrent"))).infoHash).toBe(data.infoHash);
});
