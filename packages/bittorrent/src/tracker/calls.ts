import type { Op } from "@pike/core";
import { asyncBackend, blockingBackend, type Backend } from "@pike/net/internal";
import { checkId } from "../wire/fields.js";
import type { Announcement, AnnounceResult, TorrentStats } from "../wire/tracker-http.js";
import { completeAnnouncement, TrackerClient, type CallOptions, type Trackers } from "./client.js";

const TIMEOUT = 60_000;

/** Announces to the first of `trackers` that answers, over HTTP or UDP. If none does, it throws the last one's error. */
export function announce(
  trackers: Trackers,
  announcement: Announcement,
  options?: CallOptions,
): Promise<AnnounceResult> {
  return asyncBackend.run(announceOp(asyncBackend, trackers, announcement, options), "announce", options, TIMEOUT);
}

/** {@link announce}, blocking. */
export function announceSync(trackers: Trackers, announcement: Announcement, options?: CallOptions): AnnounceResult {
  return blockingBackend.run(
    announceOp(blockingBackend, trackers, announcement, options),
    "announce",
    options,
    TIMEOUT,
  );
}

/** Asks the tracker with the announce URL `url` for its counts, by info-hash. It may leave out unknown torrents. */
export function scrape(
  url: string,
  infoHashes: string | readonly string[],
  options?: CallOptions,
): Promise<Map<string, TorrentStats>> {
  return asyncBackend.run(scrapeOp(asyncBackend, url, infoHashes, options), "scrape", options, TIMEOUT);
}

/** {@link scrape}, blocking. */
export function scrapeSync(
  url: string,
  infoHashes: string | readonly string[],
  options?: CallOptions,
): Map<string, TorrentStats> {
  return blockingBackend.run(scrapeOp(blockingBackend, url, infoHashes, options), "scrape", options, TIMEOUT);
}

function* announceOp(
  backend: Backend,
  trackers: Trackers,
  announcement: Announcement,
  options?: CallOptions,
): Op<AnnounceResult> {
  const request = completeAnnouncement(announcement);
  const client = new TrackerClient(backend, trackers, options);
  try {
    const { url, ...result } = yield* client.announce(() => request);
    return result;
  } finally {
    client.close();
  }
}

function* scrapeOp(
  backend: Backend,
  url: string,
  infoHashes: string | readonly string[],
  options?: CallOptions,
): Op<Map<string, TorrentStats>> {
  const client = new TrackerClient(backend, url, options);
  try {
    return yield* client.scrape(
      url,
      [infoHashes].flat().map((hash) => checkId(hash)),
    );
  } finally {
    client.close();
  }
}
