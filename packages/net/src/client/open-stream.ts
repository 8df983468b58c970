import type { CallOptions, Op } from "@pike/core";
import { enterPhase } from "@pike/core/internal";
import type { Backend, TcpTarget } from "../backend/types.js";
import type { Tls } from "../tls/options.js";
import { checkHost, checkPort, ipFamily } from "../wire/address.js";
import { connectTo, HappyEyeballs } from "./happy-eyeballs.js";
import type { ResolveOptions } from "./resolve.js";
import type { Stream } from "./stream.js";

/** Where and how to connect. */
export interface ConnectOptions extends CallOptions, ResolveOptions {
  /** A name or an IP address. Defaults to `"localhost"`. */
  host?: string;
  /** The TCP port. */
  port?: number;
  /** A Unix socket or Windows named pipe, in place of `host` and `port`. */
  path?: string;
  /** Starts TLS at once. `true` means the default settings. */
  tls?: boolean | Tls;
  /** The time that connecting may take, and the default for each later call, in ms. Defaults to 30 s. */
  timeout?: number;
}

/** Connects, and starts TLS if `options.tls` asks for it. The deadline and the signal are the running call's. */
export function* openStream(
  backend: Backend,
  options: ConnectOptions & Pick<TcpTarget, "from">,
  alpn?: readonly string[],
): Op<Stream> {
  const host = checkHost(options.host ?? "localhost");
  let stream: Stream;
  enterPhase("connect");
  if (options.path !== undefined) {
    stream = yield* connectTo(backend, { path: options.path });
  } else {
    const address = { host, port: checkPort(options.port), from: options.from };
    stream = yield* ipFamily(host) ? connectTo(backend, address) : new HappyEyeballs(backend, address).connect(options);
  }
  stream.hostName = host;
  if (options.tls) yield* stream.startTls(options.tls === true ? {} : options.tls, { alpn });
  enterPhase(undefined);
  return stream;
}
