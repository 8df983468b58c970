/** How a stream depends on another. RFC 9113 deprecates the scheme, but peers still send it. */
export interface Priority {
  /** The stream that this one depends on. */
  dependsOn: number;
  /** Whether it becomes that stream's only dependant. */
  isExclusive: boolean;
  /** From 1 to 256. */
  weight: number;
}

/** What every frame has. */
export interface FrameOf<T extends string> {
  /** The frame's type, as RFC 9113 §6 names it. */
  type: T;
  /** The stream that it belongs to; 0 for the connection. */
  streamId: number;
}

/** A piece of a body. */
export interface DataFrame extends FrameOf<"DATA"> {
  /** The bytes. */
  data: Uint8Array;
  /** Whether the sender's side of the stream ends here. */
  endStream?: boolean;
  /** The number of padding bytes, if the frame is padded. */
  padding?: number;
}

/** The start of a header block. */
export interface HeadersFrame extends FrameOf<"HEADERS"> {
  /** The HPACK bytes. */
  fragment: Uint8Array;
  /** Whether the sender's side of the stream ends with this block. */
  endStream?: boolean;
  /** Whether the block is whole, so that no CONTINUATION follows. */
  endHeaders?: boolean;
  /** The stream's priority, if given. */
  priority?: Priority;
  /** The number of padding bytes, if the frame is padded. */
  padding?: number;
}

/** A change of priority. */
export interface PriorityFrame extends FrameOf<"PRIORITY"> {
  /** The new priority. */
  priority: Priority;
}

/** The early end of a stream. */
export interface RstStreamFrame extends FrameOf<"RST_STREAM"> {
  /** An {@link ErrorCode}, as a rule. */
  errorCode: number;
}

/** The sender's settings, or its acknowledgement of ours. */
export interface SettingsFrame extends FrameOf<"SETTINGS"> {
  /** In the order in which they apply. {@link SettingId} names the identifiers. */
  settings: [id: number, value: number][];
  /** Whether it is an acknowledgement. */
  isAck?: boolean;
}

/** A server's notice of a response that nobody asked for. */
export interface PushPromiseFrame extends FrameOf<"PUSH_PROMISE"> {
  /** The stream that the response will use. */
  promisedStreamId: number;
  /** The HPACK bytes. */
  fragment: Uint8Array;
  /** Whether the block is whole, so that no CONTINUATION follows. */
  endHeaders?: boolean;
  /** The number of padding bytes, if the frame is padded. */
  padding?: number;
}

/** A test of the connection, or its answer. */
export interface PingFrame extends FrameOf<"PING"> {
  /** Eight bytes, which the answer repeats. */
  data: Uint8Array;
  /** Whether it is the answer. */
  isAck?: boolean;
}

/** The start of a connection's end. */
export interface GoawayFrame extends FrameOf<"GOAWAY"> {
  /** Later streams were not acted on. */
  lastStreamId: number;
  /** An {@link ErrorCode}, as a rule. */
  errorCode: number;
  /** Free-form diagnostics. */
  debugData?: Uint8Array;
}

/** Leave to send more data. */
export interface WindowUpdateFrame extends FrameOf<"WINDOW_UPDATE"> {
  /** In bytes. */
  increment: number;
}

/** More of a header block. */
export interface ContinuationFrame extends FrameOf<"CONTINUATION"> {
  /** The HPACK bytes. */
  fragment: Uint8Array;
  /** Whether the block ends here. */
  endHeaders?: boolean;
}

/** A frame of an extension, which a receiver that does not know it ignores. */
export interface UnknownFrame extends FrameOf<"UNKNOWN"> {
  /** The type's number. */
  typeCode: number;
  /** The byte of flags. */
  flags: number;
  /** All that follows the frame's header. */
  payload: Uint8Array;
}

/** An HTTP/2 frame. */
export type Frame =
  | DataFrame
  | HeadersFrame
  | PriorityFrame
  | RstStreamFrame
  | SettingsFrame
  | PushPromiseFrame
  | PingFrame
  | GoawayFrame
  | WindowUpdateFrame
  | ContinuationFrame
  | UnknownFrame;

/** What a client sends first, at one byte a character. */
export const PREFACE = "PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n";

/** The error codes of RFC 9113 §7. */
export const ErrorCode: Readonly<Record<string, number>> = {
  NO_ERROR: 0,
  PROTOCOL_ERROR: 1,
  INTERNAL_ERROR: 2,
  FLOW_CONTROL_ERROR: 3,
  SETTINGS_TIMEOUT: 4,
  STREAM_CLOSED: 5,
  FRAME_SIZE_ERROR: 6,
  REFUSED_STREAM: 7,
  CANCEL: 8,
  COMPRESSION_ERROR: 9,
  CONNECT_ERROR: 10,
  ENHANCE_YOUR_CALM: 11,
  INADEQUATE_SECURITY: 12,
  HTTP_1_1_REQUIRED: 13,
};

/** By number. */
export const ERROR_NAMES = Object.keys(ErrorCode);

/** The identifiers of the settings of RFC 9113 §6.5.2. */
export const SettingId: Readonly<Record<keyof Settings, number>> = {
  headerTableSize: 1,
  enablePush: 2,
  maxConcurrentStreams: 3,
  initialWindowSize: 4,
  maxFrameSize: 5,
  maxHeaderListSize: 6,
};

/** What one side has told the other about itself. */
export interface Settings {
  /** The most that its HPACK table holds, in bytes. */
  headerTableSize: number;
  /** 1 if it takes pushed responses. */
  enablePush: number;
  /** How many streams it serves at once. */
  maxConcurrentStreams: number;
  /** How many bytes a new stream may send it. */
  initialWindowSize: number;
  /** The longest payload that it takes. */
  maxFrameSize: number;
  /** The largest header list that it takes. */
  maxHeaderListSize: number;
}

/** By their numbers. */
export const FRAME_TYPES = [
  ...(["DATA", "HEADERS", "PRIORITY", "RST_STREAM", "SETTINGS"] as const),
  ...(["PUSH_PROMISE", "PING", "GOAWAY", "WINDOW_UPDATE", "CONTINUATION"] as const),
];

export const FLAGS = { endStream: 0x01, ack: 0x01, endHeaders: 0x04, padded: 0x08, priority: 0x20 } as const;
export const HEADER_BYTES = 9;
export const DEFAULT_FRAME_SIZE = 16_384;
export const LARGEST_FRAME_SIZE = 2 ** 24 - 1;
export const DEFAULT_WINDOW = 65_535;
/** The largest window, and the last stream. */
export const MAX_31_BITS = 2 ** 31 - 1;
