import type { Mode, Op, Result } from "@pike/core";
import { asyncBackend, blockingBackend, openStream, type Backend } from "@pike/net/internal";
import { OptionCode } from "../wire/codes.js";
import { Channel } from "./channel.js";
import { GenericClient, type Client, type ClientSync } from "./client.js";
import type { ConnectOptions } from "./options.js";
import { clientSettings, Terminal } from "./terminal.js";

/** Connects to a TELNET server. Unless `binary` is set the client only answers, so it also suits a plain TCP service. */
export function connect(options: ConnectOptions): Promise<Client> {
  return connectWith(asyncBackend, options);
}

/** The blocking form of {@link connect}. */
export function connectSync(options: ConnectOptions): ClientSync {
  return connectWith(blockingBackend, options);
}

function connectWith<M extends Mode>(backend: Backend<M>, options: ConnectOptions): Result<M, GenericClient<M>> {
  const port = options.port ?? (options.tls ? 992 : 23);
  function* open(): Op<GenericClient<M>> {
    const settings = clientSettings(options);
    const channel = new Channel(yield* openStream(backend, { ...options, port }), settings);
    const client = new GenericClient(backend, new Terminal(channel, settings), options.timeout);
    try {
      // Until the answer is in, nobody knows how a write should be encoded.
      if (settings.binary) yield* channel.answerTo("local", OptionCode.BINARY);
      if (settings.binary) yield* channel.answerTo("remote", OptionCode.BINARY);
      return client;
    } catch (error) {
      client.destroy();
      throw error;
    }
  }
  return backend.run(open(), `connect to ${options.path ?? `${options.host ?? "localhost"}:${port}`}`, options);
}
