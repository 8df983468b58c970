export type { Announcement, AnnounceResult, TorrentStats } from "../wire/tracker-http.js";
export { announce, announceSync, scrape, scrapeSync, type TrackerCallOptions } from "./calls.js";
export type { TrackerOptions, Trackers } from "./client.js";
export { serve, type Tracker, type TrackerServeOptions } from "./serve.js";
