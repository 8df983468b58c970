import type { Awaitable } from "@pike/core";
import { checkLimit, checkTimeout } from "@pike/core/internal";
import type { Address, ServeOptions as StreamServeOptions, Tls, TlsInfo } from "@pike/net";
import { checkServerTls } from "@pike/net/internal";
import type { Store } from "./store.js";

/** An attempt to log in. */
export interface Login {
  /** As the client sent it. */
  user: string;
  /** As the client sent it. */
  password: string;
  /** The client's end of the connection. */
  remote: Address;
  /** What the TLS handshake settled, or `undefined` on a plain connection. */
  tls: TlsInfo | undefined;
}

/** What {@link serve} takes. */
export interface ServeOptions extends StreamServeOptions {
  /** Checks a password, and returns that user's mail, or `undefined` to refuse. */
  onLogin: (login: Login) => Awaitable<Store | undefined>;
  /** Offers STARTTLS with this certificate. */
  startTls?: Tls;
  /** Lets other machines log in without TLS, so that anyone on the path can read the password. */
  dangerouslyAcceptCleartextPassword?: boolean;
  /** How long to wait for a client, IDLE included, in ms. Defaults to 30 minutes, the least that RFC 3501 allows. */
  idleTimeout?: number;
  /** The time from connecting to logging in, in ms. Defaults to 1 minute. */
  loginTimeout?: number;
  /** How often, in ms, a selected mailbox is listed again, to find changes that nobody told of. Defaults to 30 s. */
  pollInterval?: number;
  /** For APPEND. Defaults to 64 MiB. */
  maxMessageBytes?: number;
  /** For the text of a command, and for its literals other than a message. Defaults to 64 KiB. */
  maxLineBytes?: number;
  /** The flags and keywords of one message. Defaults to 128. */
  maxFlags?: number;
  /** Parts that nest deeper are shown as `application/octet-stream`. Defaults to 32. */
  maxMimeDepth?: number;
  /** For one message. A multipart that would pass it is shown as `application/octet-stream`. Defaults to 10,000. */
  maxMimeParts?: number;
  /** Failed logins, and bad commands in a row, after which the connection is closed. Defaults to 10. */
  maxErrors?: number;
}

const LIMITS = {
  maxMessageBytes: 64 * 1024 * 1024,
  maxLineBytes: 64 * 1024,
  maxFlags: 128,
  maxMimeDepth: 32,
  maxMimeParts: 10_000,
  maxErrors: 10,
};

export type Settings = ServeOptions & typeof LIMITS & { loginTimeout: number; pollInterval: number };

export function toSettings(options: ServeOptions): Settings {
  if (typeof options?.onLogin !== "function") throw new TypeError("Cannot serve IMAP without an onLogin function");
  if (options.startTls) checkServerTls(options.startTls);
  const limits = { ...LIMITS };
  for (const name of Object.keys(LIMITS) as (keyof typeof LIMITS)[]) {
    limits[name] = checkLimit(options[name], name, LIMITS[name]);
  }
  return {
    ...options,
    ...limits,
    idleTimeout: options.idleTimeout ?? 30 * 60_000,
    loginTimeout: checkTimeout(options.loginTimeout ?? 60_000, "loginTimeout"),
    pollInterval: checkTimeout(options.pollInterval ?? 30_000, "pollInterval"),
  };
}
