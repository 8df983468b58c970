import { toBytes, toText } from "@pike/buffer";
import { BerReader, Tag } from "@pike/buffer/ber";
import type { Control } from "./controls.js";
import { Entry, keyOf, Packed, type Name } from "./entry.js";
import type { LdapResult } from "./errors.js";
import { exactText, hexEscape } from "./values.js";

/** The answer to an extended operation. */
export interface ExtendedResult extends LdapResult {
  /** The response's name, if it has one. */
  oid?: string;
  /** The response's value, if it has one. */
  value?: Uint8Array;
}

export type Response = { id: number; size: number } & (
  | { type: "entry"; entry: Entry; hasRanges: boolean }
  | { type: "reference"; urls: string[] }
  | { type: "intermediate" }
  | { type: "result"; tag: number; result: ExtendedResult }
);

interface KnownName extends Name {
  bytes: Uint8Array;
  isRanged: boolean;
}

const MAX_KNOWN_NAMES = 1024;
const MAX_KNOWN_NAME_BYTES = 128;
// The connection has applied its own limit by now.
const LIMITS = { maxElementBytes: Infinity };

/** Decodes the messages of one connection. */
export class ResponseDecoder {
  /** By hash. Entries repeat the same few names, and finding one costs less than decoding and keeping it again. */
  readonly #names = new Map<number, KnownName>();

  /** The response keeps `bytes`. */
  decode(bytes: Uint8Array): Response {
    const reader = new BerReader(bytes, LIMITS).enter();
    const id = reader.readInteger();
    const size = bytes.length;
    const tag = reader.peekTag() ?? 0;
    reader.enter(tag);
    if (tag === 0x64) return this.#entry(id, reader, bytes);
    if (tag === 0x73) return { id, size, type: "reference", urls: readUrls(reader) };
    if (tag === 0x79) return { id, size, type: "intermediate" };
    return { id, size, type: "result", tag, result: readResult(reader) };
  }

  #entry(id: number, reader: BerReader, bytes: Uint8Array): Response {
    const dnBytes = reader.readBytes();
    const dn =
      exactText(dnBytes) ??
      toText(dnBytes, "latin1").replace(/[\x80-\xff]/g, (char) => hexEscape(toBytes(char, "latin1")));
    const names: Name[] = [];
    const spans: number[] = [];
    let hasRanges = false;
    for (reader.enter(); reader.hasMore; reader.leave().leave()) {
      const name = this.#name(bytes, reader.enter().enter(Tag.OCTET_STRING).offset, reader.leave().offset);
      names.push(name);
      hasRanges ||= name.isRanged;
      const countAt = spans.push(0) - 1;
      for (reader.enter(Tag.SET); reader.hasMore; spans[countAt]++) {
        spans.push(reader.enter(Tag.OCTET_STRING).offset, reader.leave().offset);
      }
    }
    return { id, size: bytes.length, type: "entry", entry: new Entry(dn, new Packed(bytes, names, spans)), hasRanges };
  }

  #name(bytes: Uint8Array, start: number, end: number): KnownName {
    let hash = 0;
    for (let at = start; at < end; at++) hash = (hash * 31 + bytes[at]) & 0xffffff;
    const known = this.#names.get(hash);
    if (known?.bytes.length === end - start) {
      let at = start;
      while (at < end && bytes[at] === known.bytes[at - start]) at++;
      if (at === end) return known;
    }
    const text = toText(bytes, "utf-8", start, end);
    const name = { text, key: keyOf(text), bytes: bytes.slice(start, end), isRanged: /;range=/i.test(text) };
    if (this.#names.size < MAX_KNOWN_NAMES && end - start <= MAX_KNOWN_NAME_BYTES) this.#names.set(hash, name);
    return name;
  }
}

function readUrls(reader: BerReader): string[] {
  const urls = [];
  while (reader.hasMore) urls.push(reader.readText());
  reader.leave();
  return urls;
}

function readResult(reader: BerReader): ExtendedResult {
  const result: ExtendedResult = {
    resultCode: reader.readInteger(Tag.ENUMERATED),
    matchedDn: reader.readText(),
    // Active Directory ends its messages with a NUL.
    message: reader.readText().replaceAll("\0", "").trim(),
    referrals: reader.peekTag() === 0xa3 ? readUrls(reader.enter(0xa3)) : [],
    controls: [],
  };
  if (reader.peekTag() === 0x8a) result.oid = reader.readText(0x8a);
  if (reader.peekTag() === 0x8b) result.value = reader.readBytes(0x8b).slice();
  if (reader.leave().peekTag() !== 0xa0) return result;
  for (reader.enter(0xa0); reader.hasMore; reader.leave()) {
    const control: Control = { oid: reader.enter().readText() };
    if (reader.peekTag() === Tag.BOOLEAN) control.critical = reader.readBoolean();
    // RFC 4511 §4: a later version may add fields, which are to be ignored.
    if (reader.peekTag() === Tag.OCTET_STRING) control.value = reader.readBytes().slice();
    result.controls.push(control);
  }
  return result;
}
