export type { Announcement, AnnounceResult, TorrentStats } from "../wire/tracker-http.js";
export { announce, announceSync, scrape, scrapeSync } from "./calls.js";
export type { CallOptions, Trackers } from "./client.js";
export { serve, type Tracker, type ServeOptions } from "./serve.js";
