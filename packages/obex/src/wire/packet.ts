import type { ByteReader } from "@pike/buffer";
import { FormatError } from "@pike/core";
import { PREFIX_BYTES } from "./headers.js";

/** The UUID of the folder-browsing service, for the option `target`. */
export const FOLDER_BROWSING = "f9ec7bc4-953c-11d2-984e-525400dc9e09";

/** The opcodes, for `request`. */
export const Opcode = {
  /** Opens an OBEX connection. */
  CONNECT: 0x80,
  /** Ends it. */
  DISCONNECT: 0x81,
  /** Sends an object. */
  PUT: 0x02,
  /** Fetches an object. */
  GET: 0x03,
  /** Changes the folder. */
  SET_PATH: 0x85,
  /** Manages a reliable session. */
  SESSION: 0x87,
  /** Ends an operation early. */
  ABORT: 0xff,
  /** The bit that marks the last packet of a request. Only `PUT` and `GET` lack it. */
  FINAL: 0x80,
} as const;

/** The packet size that every peer must take, and the limit until CONNECT has settled another. */
export const MIN_PACKET_BYTES = 255;
export const CONTINUE = 100;

export interface Packet {
  /** The HTTP status that the response code stands for. */
  status: number;
  data: Uint8Array;
}

// prettier-ignore
const STATUS_TEXTS: Readonly<Record<number, string>> = {
  100: "Continue", 200: "Success", 300: "Multiple Choices", 301: "Moved Permanently", 302: "Moved Temporarily",
  303: "See Other", 304: "Not Modified", 305: "Use Proxy", 400: "Bad Request", 401: "Unauthorized",
  402: "Payment Required", 403: "Forbidden", 404: "Not Found", 405: "Method Not Allowed", 406: "Not Acceptable",
  407: "Proxy Authentication Required", 408: "Request Timeout", 409: "Conflict", 410: "Gone", 411: "Length Required",
  412: "Precondition Failed", 413: "Entity Too Large", 414: "URL Too Large", 415: "Unsupported Media Type",
  500: "Internal Server Error", 501: "Not Implemented", 502: "Bad Gateway", 503: "Service Unavailable",
  504: "Gateway Timeout", 505: "Version Not Supported", 600: "Database Full", 601: "Database Locked",
};

export function statusText(status: number): string {
  return STATUS_TEXTS[status] ?? "Unknown Status";
}

export function isSuccess(status: number): boolean {
  return status >= 200 && status < 300;
}

/** Whether it is PUT or GET, the requests that may take several packets. */
export function isTransfer(opcode: number): boolean {
  const partial = opcode & ~Opcode.FINAL;
  return partial === Opcode.PUT || partial === Opcode.GET;
}

/** Takes one response from `input`, or nothing if it has not all arrived. */
export function takeResponse(input: ByteReader): Packet | undefined {
  if (input.remaining < PREFIX_BYTES) return undefined;
  const [code, high, low] = input.peek(PREFIX_BYTES);
  const size = (high << 8) | low;
  if (code < Opcode.FINAL) throw badPacket("its code lacks the final bit, so the peer may not speak OBEX", 0);
  if (size < PREFIX_BYTES) throw badPacket(`its length is ${size}`, 1);
  if (input.remaining < size) return undefined;
  return { status: ((code >> 4) & 7) * 100 + (code & 15), data: input.readBytes(size).subarray(PREFIX_BYTES) };
}

/** What leads a CONNECT request: version 1.0, no flags, and the largest packet that we take. */
export function encodeConnectFields(maxPacketBytes: number): Uint8Array {
  return Uint8Array.of(0x10, 0, maxPacketBytes >> 8, maxPacketBytes);
}

export function decodeConnectFields(data: Uint8Array): { maxPacketBytes: number; rest: Uint8Array } {
  if (data.length < 4) throw badPacket("it lacks the fields that answer CONNECT", PREFIX_BYTES);
  const maxPacketBytes = (data[2] << 8) | data[3];
  if (maxPacketBytes < MIN_PACKET_BYTES) throw badPacket(`it offers packets of only ${maxPacketBytes} bytes`, 5);
  return { maxPacketBytes, rest: data.subarray(4) };
}

function badPacket(reason: string, offset: number): FormatError {
  return new FormatError("BAD_PACKET", `Cannot read an OBEX response: ${reason}`, { offset });
}
