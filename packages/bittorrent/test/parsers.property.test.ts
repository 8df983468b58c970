import { PikeError } from "@pike/core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { decode } from "../src/wire/decode.js";
import { Decoder } from "../src/wire/decoder.js";
import { encode } from "../src/wire/encode.js";
import { parseMagnet } from "../src/wire/magnet.js";
import { parseTorrent } from "../src/wire/metainfo.js";
import { encodeMessage, MessageReader } from "../src/wire/peer-messages.js";
import { decodeTable, encodeTable } from "../src/wire/saved-table.js";
import {
  openReply,
  parseQuery,
  readAnnounceQuery,
  readAnnounceReply,
  readScrapeReply,
} from "../src/wire/tracker-http.js";
import { decodeUdpAnnounce, decodeUdpPeers, decodeUdpStats } from "../src/wire/tracker-udp.js";
import { bytesOf, textOf } from "./support.js";

const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.uint8Array(),
    fc.maxSafeInteger(),
    fc.bigInt(),
    fc.string({ unit: "grapheme" }),
    fc.array(tie("value"), { maxLength: 4 }),
    fc.dictionary(fc.string({ unit: "grapheme", maxLength: 3 }), tie("value"), { maxKeys: 4 }),
    fc
      .uniqueArray(fc.tuple(fc.uint8Array({ maxLength: 3 }), tie("value")), {
        selector: ([key]) => key.join(),
        maxLength: 4,
      })
      .map((entries) => new Map(entries)),
  ),
}));

const mutated = (bytes) =>
  fc
    .tuple(
      fc.array(fc.tuple(fc.nat(), fc.oneof(fc.nat(255), fc.constantFrom(...bytesOf("0123456789deil:-")))), {
        maxLength: 3,
      }),
      fc.option(fc.nat(), { freq: 2 }),
    )
    .map(([edits, cut]) => {
      const copy = Uint8Array.from(bytes);
      for (const [position, byte] of edits) copy[position % copy.length] = byte;
      return copy.subarray(0, cut === null ? undefined : cut % copy.length);
    });

function outcome(call) {
  try {
    return call();
  } catch (error) {
    if (!(error instanceof PikeError)) throw error;
    return undefined;
  }
}

function* chunks(bytes, size) {
  for (let start = 0; start < bytes.length; start += size) yield bytes.subarray(start, start + size);
}

test("whatever decodes, encodes to the same bytes, and decodes alike in any chunking", () => {
  fc.assert(
    fc.property(
      value.chain((item) => mutated(encode(item))),
      fc.integer({ min: 1, max: 9 }),
      (bytes, size) => {
        const whole = outcome(() => decode(bytes));
        const decoder = new Decoder();
        const values = outcome(() =>
          [...chunks(bytes, size)].reduce((state, chunk) => state.feed(chunk), decoder).end(),
        );
        expect(values?.length === 1 ? values[0] : undefined).toEqual(whole);
        if (whole !== undefined) expect(encode(whole)).toEqual(bytes);
      },
    ),
  );
});

test("whatever encodes, decodes", () => {
  fc.assert(fc.property(value, (item) => void expect(encode(decode(encode(item)))).toEqual(encode(item))));
});

test("peer messages are the same in any chunking", () => {
  const stream = Buffer.concat([
    encodeMessage(4, [7]),
    new Uint8Array(4),
    encodeMessage(7, [1, 2], bytesOf("block")),
    encodeMessage(0),
    encodeMessage(6, [1, 2, 3]),
  ]);
  const read = (bytes, size) => {
    const [reader, messages] = [new MessageReader(1000), []];
    outcome(() => {
      for (const chunk of chunks(bytes, size)) {
        reader.feed(chunk);
        for (let message; (message = reader.next());) messages.push({ ...message, payload: textOf(message.payload) });
      }
    });
    return messages;
  };
  expect(read(stream, 1).map(({ id }) => id)).toEqual([4, 7, 0, 6]);
  fc.assert(
    fc.property(
      mutated(stream),
      fc.integer({ min: 1, max: 20 }),
      (bytes, size) => void expect(read(bytes, size)).toEqual(read(bytes, 1000)),
    ),
  );
});

const id = "ab".repeat(20);
const common = { name: "n", "piece length": 16_384 };
test.each([
  [
    "a v1 torrent",
    parseTorrent,
    encode({
      "announce-list": [["a"]],
      nodes: [["h", 1]],
      info: { ...common, pieces: "x".repeat(20), files: [{ length: 5, path: ["a", "b"] }] },
    }),
  ],
  [
    "a v2 torrent",
    parseTorrent,
    encode({ info: { ...common, "meta version": 2, "file tree": { a: { b: { "": { length: 3 } } } } } }),
  ],
  ["a magnet link", (bytes) => parseMagnet(textOf(bytes)), bytesOf(`magnet:?xt=urn:btih:${id}&so=1-2&dn=%41`)],
  ["a saved table", decodeTable, encodeTable({ 4: { id, nodes: [{ id, host: "10.0.0.1", port: 5 }] } })],
  [
    "an announce reply",
    (bytes) => readAnnounceReply(openReply(bytes)),
    encode({ interval: 5, peers: [{ ip: "a", port: 4 }], peers6: "x".repeat(18) }),
  ],
  [
    "a scrape reply",
    (bytes) => readScrapeReply(openReply(bytes)),
    encode({ files: { ["x".repeat(20)]: { complete: 1 } } }),
  ],
  [
    "an announce query",
    (bytes) => readAnnounceQuery(parseQuery(textOf(bytes))),
    bytesOf(`info_hash=${"%ab".repeat(20)}&peer_id=${"p".repeat(20)}&port=5`),
  ],
  [
    "UDP tracker bodies",
    (bytes) => [decodeUdpPeers(bytes, 6), decodeUdpStats(bytes, [id]), decodeUdpAnnounce(bytes)],
    new Uint8Array(90),
  ],
])("%s gives a value or a PikeError", (_name, parse, valid) => {
  expect(parse(valid)).toBeTruthy();
  fc.assert(fc.property(fc.oneof(mutated(valid), fc.uint8Array()), (bytes) => void outcome(() => parse(bytes))));
});
