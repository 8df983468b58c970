import { checkLimit, checkTimeout } from "@pike/core/internal";
import type { BodyLimits } from "./request-body.js";
import type { ServeOptions } from "./types.js";

export interface Settings extends BodyLimits {
  headersTimeout: number;
  maxHeaderBytes: number;
  maxConcurrentStreams: number;
}

export function settingsOf(options: ServeOptions): Settings {
  const idleTimeout = checkTimeout(options.idleTimeout ?? 75_000, "idleTimeout");
  return {
    idleTimeout,
    headersTimeout: checkTimeout(options.headersTimeout ?? Math.min(idleTimeout, 30_000), "headersTimeout"),
    bodyTimeout: checkTimeout(options.bodyTimeout ?? 300_000, "bodyTimeout"),
    maxHeaderBytes: checkLimit(options.maxHeaderBytes, "maxHeaderBytes", 64 * 1024),
    maxBodyBytes: options.maxBodyBytes === undefined ? undefined : checkLimit(options.maxBodyBytes, "maxBodyBytes", 0),
    maxConcurrentStreams: checkLimit(options.maxConcurrentStreams, "maxConcurrentStreams", 100),
  };
}
