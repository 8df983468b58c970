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

/** Decodes by a label of the web's, as a peer names it. `undefined` if the label is unknown. */
export function decodeLabelled(bytes: Uint8Array, label: string): string | undefined {
  try {
    // Streaming avoids the shortcut by which some versions of Node read windows-1252 as Latin-1.
    const decoder = new TextDecoder(label);
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    return undefined;
  }
}
