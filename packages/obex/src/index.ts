export type { Client, ClientSync, GenericClient } from "./client/client.js";
export { connect, connectSync } from "./client/connect.js";
export type { ConnectOptions, GetOptions, RequestOptions, SetPathOptions } from "./client/options.js";
export type { ObexObject, ObexResponse } from "./client/options.js";
export { decodeHeaders, encodeHeaders, splitHeaders, type Header, type ObexHeaders } from "./wire/headers.js";
export { FOLDER_BROWSING, Opcode } from "./wire/packet.js";
export type { SessionOperation, SessionParameters } from "./wire/session.js";
