// The results have one character for each byte, as a stream sends them.
import { toText } from "@pike/buffer";
import { IAC, SB, SE } from "./codes.js";

/** Doubles IAC and, unless `isBinary`, writes a lone LF as CR LF and a lone CR as CR NUL (RFC 854). */
export function encodeData(bytes: Uint8Array, isBinary: boolean): string {
  const text = toText(bytes, "latin1").replaceAll("\xff", "\xff\xff");
  return isBinary ? text : text.replace(/\r\n?|\n/g, (end) => (end === "\r" ? "\r\0" : "\r\n"));
}

export function encodeCommand(...codes: number[]): string {
  return String.fromCharCode(IAC, ...codes);
}

export function encodeSubnegotiation(option: number, data: Uint8Array): string {
  return encodeCommand(SB, option) + encodeData(data, true) + encodeCommand(SE);
}
