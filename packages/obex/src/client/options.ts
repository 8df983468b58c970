import type { CallOptions, Mode } from "@pike/core";
import type { ConnectOptions as SocketOptions, GenericSocket } from "@pike/net";
import type { Duplex } from "node:stream";
import type { ObexHeaders } from "../wire/headers.js";
import type { SessionParameters } from "../wire/session.js";

/** Where and how to connect. */
export interface ConnectOptions<M extends Mode = "async"> extends SocketOptions {
  /** The TCP port. Defaults to 650. */
  port?: number;
  /** An open connection, in place of an address: a socket of the same mode, or with `await` any Node duplex. */
  stream?: GenericSocket<M> | (M extends "async" ? Duplex : never);
  /** First switches a modem to OBEX: `true` sends `AT*EOBEX`, and a string is sent as the command instead. */
  at?: boolean | string;
  /** The service, as a UUID such as `FOLDER_BROWSING`, or as bytes. Defaults to the peer's inbox. */
  target?: string | Uint8Array;
  /** More headers for the CONNECT request. */
  headers?: ObexHeaders;
  /** Creates a reliable session with these parameters before connecting. */
  session?: SessionParameters;
  /** The time for connecting, and the default for each later call, in ms. Defaults to 30 s and to 10 minutes. */
  timeout?: number;
  /** How long the peer may be silent during a call, in ms. Defaults to 60 s, since it may be asking its owner. */
  idleTimeout?: number;
  /** The largest packet to send or ask for, from 255 to the default of 65,535. */
  maxPacketBytes?: number;
  /** The default limit for `get`. Defaults to 64 MiB. */
  maxBodyBytes?: number;
  /** The limit for all the response headers of one operation, without the body. Defaults to 1 MiB. */
  maxHeaderBytes?: number;
}

/** Options for fetching an object. */
export interface GetOptions extends CallOptions {
  /** The largest object to accept. Defaults to the client's for `get`, and to no limit for `getChunks`. */
  maxBodyBytes?: number;
}

/** Options for changing the folder. */
export interface SetPathOptions extends CallOptions {
  /** Creates folders that are missing. Defaults to `false`. */
  create?: boolean;
  /** More headers for each request. */
  headers?: ObexHeaders;
}

/** Options for a request of your own making. */
export interface RequestOptions extends CallOptions {
  /** Bytes that go before the headers, such as the flags of SETPATH. */
  fields?: Uint8Array;
}

/** What the peer answered. */
export interface ObexResponse {
  /** The response code as its HTTP status, such as 200. */
  status: number;
  /** The headers of all the operation's responses. */
  headers: ObexHeaders;
}

/** A fetched object. */
export interface ObexObject extends ObexResponse {
  /** Its content. */
  body: Uint8Array;
}
