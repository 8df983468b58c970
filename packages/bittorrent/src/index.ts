export { createTorrent, createTorrentSync, type CreateOptions } from "./create.js";
export { titForTat } from "./transfer/choking.js";
export { download, downloadSync, type DownloadResult } from "./transfer/download.js";
export type {
  ChokePolicy,
  ChokeRound,
  DownloadOptions,
  PeerInfo,
  Progress,
  TransferOptions,
} from "./transfer/options.js";
export { seed, type Seeder } from "./transfer/seed.js";
export type { TorrentFile } from "./wire/file-list.js";
export { formatMagnet, parseMagnet, type Magnet } from "./wire/magnet.js";
export { encodeTorrent, parseTorrent, type Torrent, type TorrentParts } from "./wire/metainfo.js";
export { identifyPeer } from "./wire/peer-id.js";
