// BEP 15. A request is a connection id, an action, a transaction id and a body; a reply lacks the connection id.
import { concatBytes, toHex } from "@pike/buffer";
import { decodeAddresses, encodeAddresses, type Family } from "./compact.js";
import { asBuffer, fromHex } from "./fields.js";
import { keyToBytes } from "./text.js";
import {
  badReply,
  badRequest,
  EVENTS,
  type AnnounceResult,
  type FullAnnouncement,
  type TorrentStats,
} from "./tracker-http.js";

export const Action = { CONNECT: 0, ANNOUNCE: 1, SCRAPE: 2, ERROR: 3 } as const;
export const PROTOCOL_ID: Uint8Array = fromHex("0000041727101980");
export const MAX_SCRAPE_HASHES = 74;
const ANNOUNCE_BYTES = 82;
const URL_DATA = 2;

export function encodeWords(...words: number[]): Uint8Array {
  const bytes = Buffer.alloc(4 * words.length);
  words.forEach((word, i) => bytes.writeUInt32BE(Math.min(word, 0xffffffff), 4 * i));
  return bytes;
}

/** `target` is the URL's path and query, which BEP 41 appends. */
export function encodeUdpAnnounce(request: FullAnnouncement, target: string): Uint8Array {
  const body = Buffer.alloc(ANNOUNCE_BYTES);
  body.set(fromHex(request.infoHash));
  body.set(request.peerId, 20);
  [request.downloaded, request.left, request.uploaded].forEach((bytes, i) =>
    body.writeBigUInt64BE(BigInt(bytes), 40 + 8 * i),
  );
  body.set(encodeWords(EVENTS.indexOf(request.event), 0, request.key, request.maxPeers), 64);
  body.writeUInt16BE(request.port, 80);
  const options = (target.match(/.{1,255}/g) ?? []).flatMap((part) => [
    Uint8Array.of(URL_DATA, part.length),
    keyToBytes(part),
  ]);
  return concatBytes([body, ...options]);
}

export function decodeUdpAnnounce(bytes: Uint8Array): FullAnnouncement {
  if (bytes.length < ANNOUNCE_BYTES) throw badRequest("too short");
  const body = asBuffer(bytes);
  const [downloaded, left, uploaded] = [40, 48, 56].map((at) => Number(body.readBigUInt64BE(at)));
  const wanted = body.readInt32BE(76);
  return {
    infoHash: toHex(bytes.subarray(0, 20)),
    peerId: bytes.subarray(20, 40),
    downloaded,
    left,
    uploaded,
    event: EVENTS[body.readUInt32BE(64)],
    key: body.readUInt32BE(72),
    maxPeers: wanted < 0 ? 50 : wanted,
    port: body.readUInt16BE(80),
  };
}

export function encodeUdpPeers(
  { interval, leechers = 0, seeders = 0, peers }: AnnounceResult,
  family: Family,
): Uint8Array {
  return concatBytes([encodeWords(Math.ceil(interval / 1000), leechers, seeders), encodeAddresses(peers, family)]);
}

export function decodeUdpPeers(bytes: Uint8Array, family: Family): AnnounceResult {
  if (bytes.length < 12) throw badReply("it is too short, as when the torrent is not listed");
  const [seconds, leechers, seeders] = [0, 4, 8].map((at) => asBuffer(bytes).readUInt32BE(at));
  return { peers: decodeAddresses(bytes.subarray(12), family), interval: seconds * 1000, seeders, leechers };
}

export function decodeUdpStats(bytes: Uint8Array, hashes: readonly string[]): [string, TorrentStats][] {
  if (bytes.length < 12 * hashes.length) throw badReply("it is too short");
  return hashes.map((hash, i) => {
    const [seeders, downloads, leechers] = [0, 4, 8].map((at) => asBuffer(bytes).readUInt32BE(12 * i + at));
    return [hash, { seeders, leechers, downloads }];
  });
}
