export { createClient, createClientSync, type Client, type ClientSync, type GenericClient } from "./client/client.js";
export type {
  AddressOptions,
  ClientOptions,
  QueryOptions,
  SignedCallOptions,
  TransferOptions,
} from "./client/options.js";
export type { ZoneChange, ZoneChanges } from "./client/transfer.js";
export type { RecordSelector, Update } from "./client/update.js";
export type { Peer, QueryResult, ServeOptions, Server } from "./server/options.js";
export { serve } from "./server/serve.js";
export { DnssecAlgorithm, Rcode, RecordClass, RecordType } from "./wire/constants.js";
export type * from "./wire/data-rare.js";
export type * from "./wire/data.js";
export { decodeMessage } from "./wire/decode.js";
export type { BytesOption, ClientSubnetOption, Edns, EdnsOption, ExpireOption } from "./wire/edns.js";
export type { ExtendedErrorOption, KeepaliveOption, PaddingOption } from "./wire/edns.js";
export { encodeMessage } from "./wire/encode.js";
export { reverseName } from "./wire/name.js";
export type { RecordData } from "./wire/record-data.js";
export { joinTxt } from "./wire/text.js";
export type { TsigKey } from "./wire/tsig.js";
export type * from "./wire/types.js";
export { formatRecord, parseRecord, parseZone, type ZoneOptions } from "./wire/zone.js";
