import {
  createTorrent,
  createTorrentSync,
  download,
  encodeTorrent,
  formatMagnet,
  parseMagnet,
  parseTorrent,
} from "@pike/bittorrent";
import { decode, encode } from "@pike/bittorrent/bencoding";
import { createHash } from "node:crypto";
import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { failureOf, modes } from "../../../test/support/modes.js";
import { lacksVectors, vectorPath } from "../../../test/support/needs.mjs";
import { bytesOf, folder, sample } from "./support.js";

const vector = (name) => readFileSync(vectorPath("torrents", name));
const info = { name: "n", "piece length": 16_384, pieces: "x".repeat(20), length: 1 };

describe.skipIf(lacksVectors("torrents"))("vectors", () => {
  test("each reads as expected, and survives being written again", () => {
    const entries = Object.entries(JSON.parse(vector("expected.json")));
    expect(entries.length).toBeGreaterThan(20);
    for (const [path, { kind, name, pieceLength, infoHashV1, infoHashV2 }] of entries) {
      const torrent = parseTorrent(vector(path));
      expect(torrent, path).toMatchObject({ kind, name, pieceLength, infoHash: infoHashV1, infoHashV2 });
      expect(parseTorrent(encodeTorrent(torrent)), path).toEqual(torrent);
      expect(Buffer.from(encode(decode(vector(path)))).equals(vector(path)), path).toBe(true);
    }
  });

  test("padding, links, web seeds and nodes", () => {
    const read = (name) => parseTorrent(vector(`libtorrent/${name}.torrent`));
    expect(read("v2_hybrid").files.some(({ isPadding }) => isPadding)).toBe(true);
    expect(read("symlink1").files.some(({ linkTarget }) => linkTarget)).toBe(true);
    expect(read("url_seed").webSeeds).toEqual(["http://test.com/file"]);
    expect(read("dht_nodes").nodes.length).toBeGreaterThan(0);
  });

  test.each([
    ["alice", "alice.txt"],
    ["numbers", "numbers"],
    ["folder", "folder"],
  ])("creating %s gives its hashes", (name, path) => {
    const { pieces, files, pieceLength } = parseTorrent(vector(`webtorrent-fixtures/${name}.torrent`));
    const made = createTorrentSync(vectorPath("torrents/webtorrent-fixtures/content", path), { pieceLength });
    expect(parseTorrent(made)).toMatchObject({ pieces, files });
  });
});

test("a v2-only torrent or link cannot be transferred", async () => {
  const v2 = encode({
    info: { name: "n", "piece length": 16_384, "meta version": 2, "file tree": { n: { "": { length: 1 } } } },
  });
  for (const source of [v2, formatMagnet(parseTorrent(v2))]) {
    await expect(download(source, { directory: folder(), dht: false })).rejects.toMatchObject({ code: "V2_ONLY" });
  }
});

test("tiers are kept", () => {
  const tiers = [["http://a/", "http://b/"], ["http://c/"]];
  expect(parseTorrent(encodeTorrent(parseTorrent(encode({ info, "announce-list": tiers })))).trackers).toEqual(tiers);
});

test("an unsorted info has the hash of its original bytes", () => {
  const raw = `d4:name1:n6:lengthi1e6:pieces20:${"x".repeat(20)}12:piece lengthi16384ee`;
  const torrent = parseTorrent(bytesOf(`d4:info${raw}e\n`));
  expect(torrent.infoHash).toBe(createHash("sha1").update(raw).digest("hex"));
  expect(parseTorrent(encodeTorrent(torrent)).infoHash).toBe(torrent.infoHash);
});

test.each([[["..", "x"]], [["/etc", "x"]], [["a/../../x"]], [["..\\x"]], [["a\0"]]])(
  "the path %j is refused",
  async (path) => {
    for (const change of [{ files: [{ length: 1, path }] }, { name: path[0] }]) {
      expect((await failureOf(() => parseTorrent(encode({ info: { ...info, ...change } })))).code).toBe("UNSAFE_PATH");
    }
  },
);

test.each([{ length: -1 }, { length: 20_000 }, { "piece length": 0 }, { name: "" }, { files: [] }, { pieces: 1 }])(
  "%j is no torrent",
  async (change) => {
    expect((await failureOf(() => parseTorrent(encode({ info: { ...info, ...change } })))).code).toBe("BAD_TORRENT");
  },
);

test("magnet links", () => {
  const magnet = parseMagnet(
    "magnet:?xt=urn:btih:2JDU5BWJLMM3RPH5XEV4CLE5IRTHZ6RW&dn=a+b&tr=udp%3A%2F%2Ft%3A1&x.pe=h:2&so=0,2-4",
  );
  expect(magnet).toMatchObject({
    infoHash: "d2474e86c95b19b8bcfdb92bc12c9d44667cfa36",
    name: "a b",
    trackers: [["udp://t:1"]],
    peers: ["h:2"],
    select: [
      [0, 0],
      [2, 4],
    ],
  });
  expect(parseMagnet(formatMagnet(magnet))).toEqual(magnet);
  expect(() => parseMagnet("magnet:?xt=urn:btih:abc")).toThrow(/info-hash/);
});

describe.each(modes)("createTorrent, $name", (mode) => {
  const create = mode.pick(createTorrent, createTorrentSync);

  test("takes several paths, options and a filter, and reports progress", async () => {
    const data = join(sample().directory, "data");
    const seen = [];
    const options = {
      name: "both",
      announce: ["http://a/", ["http://b/", "http://c/"]],
      isPrivate: true,
      comment: "hi",
      createdAt: 5000,
    };
    const bytes = await create([join(data, "sub"), join(data, "a.bin")], {
      ...options,
      filter: (path) => path !== "sub/deep",
      onProgress: (step) => seen.push(step),
    });
    const torrent = parseTorrent(bytes);
    expect(torrent).toMatchObject({
      isPrivate: true,
      comment: "hi",
      createdAt: 5000,
      trackers: [["http://a/"], ["http://b/", "http://c/"]],
    });
    expect(torrent.files.map(({ path }) => path)).toEqual(["both/a.bin", "both/sub/b ä#.bin"]);
    expect(seen.at(-1)).toEqual({ bytes: 800_001, total: 800_001 });
  });

  test("says what is wrong", async () => {
    const path = folder();
    expect((await failureOf(() => create(path))).code).toBe("NO_DATA");
    expect((await failureOf(() => create(join(path, "none")))).code).toBe("ENOENT");
    expect(await failureOf(() => create(join(sample().directory, "data"), { pieceLength: 20_000 }))).toBeInstanceOf(
      RangeError,
    );
    symlinkSync(path, join(path, "loop"));
    expect((await failureOf(() => create(path))).code).toBe("ELOOP");
  });
});
