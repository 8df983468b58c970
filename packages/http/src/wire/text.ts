import { toText } from "@pike/buffer";
import { FormatError } from "@pike/core";
import { charset } from "../lazy/index.js";
import { quotedStringDecode } from "./coding.js";

const PARAMETER = /;[ \t]*([^=; \t]*)(?:=(?:"((?:[^"\\]|\\.)*)|([^;,]*)))?/g;

/** The charset parameter of a Content-Type, in lower case. */
export function charsetOf(contentType: string | undefined): string | undefined {
  if (!contentType?.includes(";")) return undefined;
  for (const [, name, quoted, plain] of contentType.matchAll(PARAMETER)) {
    const value = quoted === undefined ? plain : quotedStringDecode(quoted);
    if (value && name.toLowerCase() === "charset") return value.trim().toLowerCase();
  }
  return undefined;
}

/** Decodes as a browser does: by a byte-order mark, or else by the label, or else as UTF-8. */
export function decodeText(bytes: Uint8Array, label = "utf-8"): string {
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return toText(bytes, "utf-8", 3);
  if (label === "utf-8" && !(bytes[0] >= 0xfe)) return toText(bytes);
  const { decode, isSupported } = charset();
  const name = isSupported(label, { web: true }) ? label : "utf-8";
  return decode(bytes, name, { web: true, sniffBom: true, replacement: "\ufffd" });
}

export function parseJson(text: string, what: string): unknown {
  try {
    return JSON.parse(text);
  } catch (cause) {
    throw new FormatError("BAD_JSON", `Cannot read ${what} as JSON`, { cause });
  }
}

export function formatJson(value: unknown): string {
  const text: string | undefined = JSON.stringify(value);
  if (text === undefined) throw new TypeError(`Cannot send a ${typeof value} as JSON`);
  return text;
}
