import { connect } from "@pike/net";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Layout } from "../src/storage/layout.js";
import { titForTat } from "../src/transfer/choking.js";
import { Content } from "../src/transfer/content.js";
import { readLimits } from "../src/transfer/options.js";
import { Picker } from "../src/transfer/picker.js";
import { allowedFastSet, encodeHandshake, encodeMessage, Id } from "../src/wire/peer-messages.js";
import { bytesOf, folder, sample } from "./support.js";

const source = (offers = () => true) => ({
  requests: new Map(),
  offers,
  cancelled: [],
  isBanned: false,
  cancel(block) {
    this.cancelled.push(block);
  },
  ban() {
    this.isBanned = true;
  },
});

test("the allowed fast set of BEP 6's example", () => {
  expect([...allowedFastSet("80.4.4.200", "aa".repeat(20), 1313, 9)]).toEqual([
    1059, 431, 808, 1217, 287, 376, 1188, 353, 508,
  ]);
});

test("the rarest piece comes first, and only the endgame asks twice", () => {
  const picker = new Picker(new Layout([{ offset: 0, length: 3 * 16_384 }], 16_384), [0, 1, 2], 1e6);
  for (const piece of [0, 0, 0, 1, 2, 2]) picker.countPiece(piece, 1);
  const [first, second] = [source(), source()];
  expect(picker.pick(first, 2).map(({ index }) => index)).toEqual([1, 2]);
  const blocks = picker.pick(second, 2);
  expect(blocks.map(({ index }) => index)).toEqual([0, 1]);
  picker.receive(second, blocks[1], new Uint8Array(16_384));
  expect(first.cancelled).toEqual([blocks[1]]);
});

test("of two who shared a bad piece, only the guilty one is banned", () => {
  const data = sample({ file: 32_768 });
  const good = readFileSync(join(data.directory, "data/file"));
  const content = new Content("sync", data.torrent, folder(), undefined, readLimits({}));
  content.picker = new Picker(content.layout, [0], 1e6);
  content.storage.write = function* () {};
  const [honest, liar] = [source(), source()];
  const deliver = (sender, bytes) => {
    const [block] = content.picker.pick(sender, 1);
    return content.picker.receive(sender, block, bytes.subarray(block.begin, block.begin + block.length));
  };
  deliver(honest, good);
  expect(content.commit(deliver(liar, new Uint8Array(32_768))).next().value).toBe(false);
  deliver(honest, good);
  expect(content.picker.pick(liar, 1)).toEqual([]);
  expect(content.commit(deliver(honest, good)).next().value).toBe(true);
  expect([honest.isBanned, liar.isBanned]).toEqual([false, true]);
});

test("tit for tat keeps the best four, and rotates a fifth", () => {
  const peers = [1, 9, 2, 8, 7, 6].map((downloadSpeed) => ({ downloadSpeed, isChoked: true }));
  const speeds = (number) => titForTat(peers, { number, isSeeding: false }).map(({ downloadSpeed }) => downloadSpeed);
  expect([speeds(0), speeds(3)]).toEqual([
    [9, 8, 7, 6, 1],
    [9, 8, 7, 6, 2],
  ]);
});

async function scriptedPeer() {
  const data = sample();
  const socket = await connect({ host: "127.0.0.1", port: (await data.seed()).port });
  await socket.write(encodeHandshake(data.infoHash, bytesOf("x".repeat(20)), false));
  await socket.readExactly(68);
  const next = async () => socket.readExactly(Buffer.from(await socket.readExactly(4)).readUInt32BE());
  expect([(await next())[0], (await next())[0]]).toEqual([Id.HAVE_ALL, Id.EXTENDED]);
  return { socket, next };
}

test("a choked peer's request is rejected, and served once it is unchoked", async () => {
  const { socket, next } = await scriptedPeer();
  const request = encodeMessage(Id.REQUEST, [1, 5, 100]);
  await socket.write(Buffer.concat([request, encodeMessage(Id.INTERESTED), request]));
  expect([(await next())[0], (await next())[0], (await next()).length]).toEqual([Id.REJECT, Id.UNCHOKE, 109]);
  socket.destroy();
});

test.each([
  ["a huge message", Uint8Array.of(0x7f, 0, 0, 0)],
  ["a request past the end", encodeMessage(Id.REQUEST, [9999, 0, 16_384])],
  ["a piece that does not exist", encodeMessage(Id.HAVE, [2 ** 32 - 1])],
  ["a block that was never asked for", encodeMessage(Id.PIECE, [0, 0], new Uint8Array(16_384))],
  ["a short bitfield", encodeMessage(Id.BITFIELD, [], Uint8Array.of(1))],
  ["a broken extension message", encodeMessage(Id.EXTENDED, [], bytesOf("\0x"))],
])("%s ends the connection", async (_name, bytes) => {
  const { socket } = await scriptedPeer();
  await socket.write(bytes);
  expect(await socket.read()).toBe(null);
  socket.destroy();
});
