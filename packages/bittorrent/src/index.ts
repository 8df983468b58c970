export { createTorrent, createTorrentSync, type CreateTorrentOptions } from "./create.js";
export type { GenericDht } from "./dht/dht.js";
export type { DhtOptions, LookupResult, QueryHandler, QueryValues } from "./dht/options.js";
export type { Trackers } from "./tracker/client.js";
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
export type { Dictionary, Value } from "./wire/decode.js";
export type { Encodable } from "./wire/encode.js";
export type { TorrentFile } from "./wire/file-list.js";
export { formatMagnet, parseMagnet, type Magnet } from "./wire/magnet.js";
export { encodeTorrent, parseTorrent, type Torrent, type TorrentParts } from "./wire/metainfo.js";
export type { NodeInfo } from "./wire/node-id.js";
export { identifyPeer } from "./wire/peer-id.js";
