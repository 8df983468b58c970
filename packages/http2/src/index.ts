export { connect, connectSync } from "./client/connection.js";
export type { Connection, ConnectionSync, GenericConnection } from "./client/connection.js";
export type { ConnectOptions, OpenOptions, RequestOptions, Response } from "./client/connection.js";
export type { ResponseHead } from "./client/exchange.js";
export type { FieldsInput, GenericStream, Stream, StreamSync } from "./client/stream.js";
export { decodeFrame, type DecodeFrameOptions } from "./wire/decode-frame.js";
export { encodeFrame } from "./wire/encode-frame.js";
export { ErrorCode, PREFACE, SettingId } from "./wire/frame.js";
export type {
  ContinuationFrame,
  DataFrame,
  Frame,
  FrameOf,
  GoawayFrame,
  HeadersFrame,
  PingFrame,
  Priority,
  PriorityFrame,
  PushPromiseFrame,
  RstStreamFrame,
  Settings,
  SettingsFrame,
  UnknownFrame,
  WindowUpdateFrame,
} from "./wire/frame.js";
