// Readers for untrusted values: each gives `undefined`, or nothing, for a value of the wrong kind.
import { toHex } from "@pike/buffer";
import { createHash } from "node:crypto";
import type { Dictionary, Value } from "./decode.js";
import { tryUtf8 } from "./text.js";

type Field = Value | undefined;

export const asBuffer = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
export const fromHex = (hex: string): Uint8Array => Buffer.from(hex, "hex");
export const sha1 = (bytes: Uint8Array): Buffer => createHash("sha1").update(bytes).digest();

export const asDictionary = (value: Field): Dictionary | undefined =>
  typeof value === "object" && !Array.isArray(value) && !(value instanceof Uint8Array) ? value : undefined;

export const asList = (value: Field): Value[] => (Array.isArray(value) ? value : []);

export const asBytes = (value: Field, length?: number): Uint8Array | undefined =>
  value instanceof Uint8Array && (length === undefined || value.length === length) ? value : undefined;

export const asCount = (value: Field): number | undefined =>
  typeof value === "number" && value >= 0 ? value : undefined;

/** Old torrents hold text in legacy code pages. Latin-1 at least keeps different names different. */
export const asText = (value: Field): string | undefined =>
  value instanceof Uint8Array ? (tryUtf8(value) ?? asBuffer(value).toString("latin1")) : undefined;

export const asTexts = (value: Field): string[] => asList(value).flatMap((item) => asText(item) ?? []);

/** Checks a caller's info-hash or node id. */
export function checkId(id: unknown, what = "An info-hash"): string {
  if (typeof id === "string" && /^[\da-f]{40}$/i.test(id)) return id.toLowerCase();
  throw new TypeError(`${what} must be 40 hex digits, got ${typeof id === "string" ? JSON.stringify(id) : typeof id}`);
}

export const percentEncode = (bytes: Uint8Array): string => toHex(bytes).replace(/../g, "%$&");
