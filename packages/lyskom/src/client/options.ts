import type { TextEncoding } from "@pike/buffer";
import type { CallOptions } from "@pike/core";
import type { CleartextOptions, ConnectOptions as SocketOptions } from "@pike/net";
import type { EventName, StructureInput } from "../wire/types.js";

/** Where and how to connect. `port` defaults to 4894. */
export interface ConnectOptions extends SocketOptions, CleartextOptions {
  /** Who is connecting, as `user%host`, for the server's list of sessions. Defaults to `"pike"`. */
  user?: string;
  /** Of names, passwords, messages, and texts that do not name their own. Defaults to `"latin1"`. */
  encoding?: TextEncoding;
  /** The asynchronous messages to ask for. Defaults to `["sendMessage"]`. */
  events?: readonly EventName[];
  /** For one reply or event. Defaults to 16 MiB; lyskomd's texts end at 128 KiB unless it is told otherwise. */
  maxMessageBytes?: number;
  /** With more events unread than this, the oldest are dropped and counted. Defaults to 10,000. */
  maxQueuedEvents?: number;
}

/** Options for logging in. */
export interface LoginOptions extends CallOptions {
  /** Keeps the session out of the ordinary list of who is on. */
  invisible?: boolean;
}

/** Options for looking up a name. */
export interface LookupOptions extends CallOptions {
  /** Finds only this kind. Defaults to both. */
  only?: "persons" | "conferences";
}

/** Options for creating a conference. */
export interface ConferenceOptions extends CallOptions {
  /** Its flags, such as `rdProt` for a closed one. By default none is set. */
  type?: StructureInput<"ExtendedConfType">;
}

/** Options for joining a conference. */
export interface JoinOptions extends CallOptions {
  /** From 0 to 255. Defaults to 100. */
  priority?: number;
  /** Its place in the list of memberships. Defaults to the end. */
  position?: number;
}
