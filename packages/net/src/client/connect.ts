import type { Mode, Op, Result } from "@pike/core";
import { asyncBackend } from "../backend/async-backend.js";
import { blockingBackend } from "../backend/blocking-backend.js";
import type { Backend } from "../backend/types.js";
import { openStream, type ConnectOptions } from "./open-stream.js";
import { wrapStream, type GenericSocket, type Socket, type SocketSync } from "./socket.js";

/** Opens a TCP or Unix connection, with TLS if asked. A name's addresses are raced as RFC 8305 describes. */
export function connect(options: ConnectOptions): Promise<Socket> {
  return connectWith(asyncBackend, options);
}

/** The blocking form of {@link connect}. */
export function connectSync(options: ConnectOptions): SocketSync {
  return connectWith(blockingBackend, options);
}

function connectWith<M extends Mode>(backend: Backend<M>, options: ConnectOptions): Result<M, GenericSocket<M>> {
  function* open(): Op<GenericSocket<M>> {
    return wrapStream(backend, yield* openStream(backend, options), options.timeout);
  }
  return backend.run(open(), `connect to ${options.path ?? `${options.host ?? "localhost"}:${options.port}`}`, options);
}
