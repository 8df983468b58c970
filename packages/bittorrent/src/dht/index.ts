export type { Dictionary, Value } from "../wire/decode.js";
export type { Encodable } from "../wire/encode.js";
export { createNodeId, distance, isSecureNodeId, type NodeInfo } from "../wire/node-id.js";
export { createDht, createDhtSync, type Dht, type DhtSync, type GenericDht } from "./dht.js";
export type { DhtOptions, LookupResult, QueryHandler, QueryValues } from "./options.js";
