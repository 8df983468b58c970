import { FormatError } from "@pike/core";
import { checkId } from "./fields.js";

/** What a magnet link says. */
export interface Magnet {
  /** The v1 info-hash in hex. */
  infoHash?: string;
  /** The v2 info-hash in hex. */
  infoHashV2?: string;
  /** A name to show until the metadata has arrived. */
  name?: string;
  /** Tracker URLs, each in a tier of its own. */
  trackers: string[][];
  /** URLs that serve the files. */
  webSeeds: string[];
  /** Peers as `host:port`. */
  peers: string[];
  /** The files to fetch, as ranges of indices that include both ends (BEP 53). */
  select?: [first: number, last: number][];
}

const BASE32 = "abcdefghijklmnopqrstuvwxyz234567";
const badMagnet = (reason: string): FormatError =>
  new FormatError("BAD_MAGNET", `Cannot read the magnet link: ${reason}`);

/** Reads a magnet link with a v1 hash in hex or base 32, a v2 hash, or both. */
export function parseMagnet(link: string): Magnet {
  if (typeof link !== "string") throw new TypeError(`Expected a magnet link, got ${typeof link}`);
  const query = /^magnet:\?(.*)$/is.exec(link.trim())?.[1];
  if (query === undefined) throw badMagnet('it does not start with "magnet:?"');
  const parameters = [...new URLSearchParams(query)];
  const all = (name: string): string[] => [
    ...new Set(
      parameters.filter(([key, value]) => value && key.replace(/\.\d+$/, "") === name).map(([, value]) => value),
    ),
  ];
  const topic = (pattern: RegExp): string | undefined =>
    all("xt")
      .map((urn) => pattern.exec(urn.toLowerCase())?.[1])
      .find(Boolean);
  const infoHash = topic(/^urn:btih:([\da-f]{40})$/) ?? base32ToHex(topic(/^urn:btih:([a-z2-7]{32})$/));
  const infoHashV2 = topic(/^urn:btmh:1220([\da-f]{64})$/);
  if (!infoHash && !infoHashV2) throw badMagnet("it has no valid BitTorrent info-hash");
  const select = all("so")[0]
    ?.split(",")
    .map((range): [number, number] => {
      const match = /^(\d{1,9})(?:-(\d{1,9}))?$/.exec(range);
      if (!match) throw badMagnet(`${JSON.stringify(range)} is no range of files`);
      return [Number(match[1]), Number(match[2] ?? match[1])];
    });
  return {
    infoHash,
    infoHashV2,
    name: all("dn")[0],
    trackers: all("tr").map((url) => [url]),
    webSeeds: all("ws"),
    peers: all("x.pe"),
    select,
  };
}

function base32ToHex(text: string | undefined): string | undefined {
  return (
    text &&
    [...text]
      .reduce((sum, digit) => sum * 32n + BigInt(BASE32.indexOf(digit)), 0n)
      .toString(16)
      .padStart(40, "0")
  );
}

/** Writes the magnet link for a parsed torrent, or for any parts of one that include a hash. */
export function formatMagnet(magnet: Partial<Magnet>): string {
  const { infoHash, infoHashV2, name, trackers = [], webSeeds = [], peers = [], select } = magnet;
  if (infoHashV2 !== undefined && !/^[\da-f]{64}$/i.test(infoHashV2))
    throw new TypeError("A v2 info-hash must be 64 hex digits");
  const each = (key: string, values: string[]): string[] =>
    values.map((value) => `${key}=${encodeURIComponent(value)}`);
  const parts = [
    ...(infoHash || !infoHashV2 ? [`xt=urn:btih:${checkId(infoHash)}`] : []),
    ...(infoHashV2 ? [`xt=urn:btmh:1220${infoHashV2}`] : []),
    ...each("dn", name ? [name] : []),
    ...each("tr", trackers.flat()),
    ...each("ws", webSeeds),
    ...each("x.pe", peers),
    ...(select ? [`so=${select.map((range) => [...new Set(range)].join("-")).join()}`] : []),
  ];
  return `magnet:?${parts.join("&")}`;
}
