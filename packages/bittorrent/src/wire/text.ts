const strictUtf8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
const utf8 = new TextEncoder();
const ESCAPE_BASE = 0xdc00;

export const hasLoneSurrogate = (text: string): boolean => /\p{Cs}/u.test(text);

export function tryUtf8(bytes: Uint8Array): string | undefined {
  try {
    return strictUtf8.decode(bytes);
  } catch {
    return undefined;
  }
}

/** A key as text. Where it is not UTF-8, each byte from 0x80 becomes a lone surrogate, which no real text holds. */
export function bytesToKey(bytes: Uint8Array): string {
  let key = tryUtf8(bytes);
  if (key !== undefined) return key;
  key = "";
  for (const byte of bytes) key += String.fromCharCode(byte < 0x80 ? byte : ESCAPE_BASE + byte);
  return key;
}

/** The bytes that a dictionary key stands for. That is its UTF-8, except for a binary key that `decode` escaped. */
export function keyToBytes(key: string): Uint8Array {
  if (!hasLoneSurrogate(key)) return utf8.encode(key);
  const bytes: number[] = [];
  for (const character of key) {
    const byte = character.charCodeAt(0) - ESCAPE_BASE;
    if (!hasLoneSurrogate(character)) bytes.push(...utf8.encode(character));
    else if (byte >= 0x80 && byte <= 0xff) bytes.push(byte);
    else throw new TypeError("Cannot encode text that holds a lone surrogate");
  }
  return Uint8Array.from(bytes);
}
