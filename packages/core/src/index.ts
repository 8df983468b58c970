export { FormatError, LimitError, NetworkError, PikeError, ProtocolError, TimeoutError } from "./errors.js";
export type {
  FormatErrorOptions,
  LimitErrorOptions,
  PikeErrorOptions,
  ProtocolErrorOptions,
  TimeoutErrorOptions,
} from "./errors.js";
export type { Awaitable, CallOptions, Mode, Result, Sequence, Source } from "./mode.js";
export type { Op, Waitable } from "./op.js";
