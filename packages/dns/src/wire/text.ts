import { concatBytes, toBytes, toText } from "@pike/buffer";
import { checkBytes } from "@pike/buffer/internal";
import { isUtf8 } from "node:buffer";

const STRAY_BYTE = /([\udc80-\udcff])/u;

/** UTF-8 as text. If it is not UTF-8, each high byte becomes a lone surrogate, which {@link encodeText} turns back. */
export function decodeText(bytes: Uint8Array): string {
  const text = toText(bytes);
  if (!text.includes("\ufffd") || isUtf8(bytes)) return text;
  return toText(bytes, "latin1").replace(/[\x80-\xff]/g, (byte) => String.fromCharCode(0xdc00 + byte.charCodeAt(0)));
}

export function encodeText(text: string | Uint8Array): Uint8Array {
  if (typeof text !== "string" || !STRAY_BYTE.test(text)) return toBytes(text);
  const parts = text.split(STRAY_BYTE);
  return concatBytes(parts.map((part, i) => (i % 2 ? Uint8Array.of(part.charCodeAt(0) & 0xff) : toBytes(part))));
}

/** The text of a file as an editor may have saved it: UTF-8 or UTF-16, with any line ends. */
export function decodeFile(file: string | Uint8Array): string {
  if (typeof file !== "string") checkBytes(file, "The text");
  const text = typeof file === "string" ? file : (decodeUtf16(file) ?? decodeText(file));
  return text.replace(/^(?:\ufeff|\udcef\udcbb\udcbf)+|\x1a$/g, "").replace(/\r\r\n|\r\n?/g, "\n");
}

function decodeUtf16(bytes: Uint8Array): string | undefined {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0))
    return new TextDecoder("utf-16le").decode(bytes);
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0))
    return new TextDecoder("utf-16be").decode(bytes);
  return undefined;
}

/** RFC 1035 §5.1: the bytes of text in which `\X` stands for X, and `\DDD` for a byte. */
export function unescape(text: string): Uint8Array {
  const bytes = encodeText(text);
  if (!text.includes("\\")) return bytes;
  const plain = toText(bytes, "latin1").replace(/\\(\d{1,3}|[^]?)/g, (escape, rest: string) => {
    if (/^\D$/.test(rest)) return rest;
    if (rest.length === 3 && Number(rest) < 256) return String.fromCharCode(Number(rest));
    throw new TypeError(`${escape} is no escape: a backslash takes one character, or three digits up to 255`);
  });
  return toBytes(plain, "latin1");
}

/** Writes bytes as ASCII. `special` matches each character that needs an escape. */
export function escape(bytes: Uint8Array, special: RegExp): string {
  return toText(bytes, "latin1").replace(special, (character) =>
    character > " " && character <= "~" ? `\\${character}` : `\\${String(character.charCodeAt(0)).padStart(3, "0")}`,
  );
}

export function quote(bytes: Uint8Array): string {
  return `"${escape(bytes, /[^ -~]|["\\]/g)}"`;
}

/** A value for an error message, cut short. */
export function show(value: unknown): string {
  if (typeof value !== "string") return String(value);
  return JSON.stringify(value.length > 80 ? `${value.slice(0, 80)}…` : value);
}

export function toBase64(bytes: Uint8Array): string {
  return btoa(toText(bytes, "latin1"));
}

export function fromBase64(text: string): Uint8Array {
  if (text.length % 4 !== 0 || !/^[A-Za-z0-9+/]*={0,2}$/.test(text)) throw new TypeError("the text is not base64");
  return toBytes(atob(text), "latin1");
}

/** RFC 4648 §7, without padding. */
export function toBase32Hex(bytes: Uint8Array): string {
  const bits = Array.from(bytes, (byte) => byte.toString(2).padStart(8, "0")).join("");
  return bits.replace(/.{1,5}/g, (group) => parseInt(group.padEnd(5, "0"), 2).toString(32)).toUpperCase();
}

export function fromBase32Hex(text: string): Uint8Array {
  const bits = text.replace(/[^]/g, (digit) => parseInt(digit, 32).toString(2).padStart(5, "0"));
  const bytes = Uint8Array.from(bits.match(/.{8}/g) ?? [], (group) => parseInt(group, 2));
  if (toBase32Hex(bytes) !== text.toUpperCase()) throw new TypeError(`${show(text)} is not base32hex`);
  return bytes;
}

/** The value of a TXT record: its chunks joined, and read as UTF-8. */
export function joinTxt(chunks: readonly Uint8Array[]): string {
  return toText(concatBytes(chunks));
}
