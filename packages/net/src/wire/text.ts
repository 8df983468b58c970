import { isUtf8 } from "node:buffer";

/** For protocols that name no character set. `raw` has one character a byte, and is kept unless it is UTF-8. */
export function utf8OrLatin1(raw: string): string {
  if (!/[\x80-\xff]/.test(raw)) return raw;
  const bytes = Buffer.from(raw, "latin1");
  return isUtf8(bytes) ? bytes.toString() : raw;
}

/** For an operand in a protocol that parts them by white space, and has no way to quote it. */
export function checkWord(value: unknown, what: string): string {
  if (typeof value === "string" && /^[^\s\0-\x1f\x7f]+$/.test(value)) return value;
  throw new TypeError(`The ${what} must be one word without control characters, got ${JSON.stringify(value)}`);
}
