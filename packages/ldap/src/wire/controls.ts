import { BerReader, BerWriter, Tag } from "@pike/buffer/ber";
import { ControlOid } from "./constants.js";
import { bytesOf, checkAttributeName, type Value } from "./values.js";

/** A control, as it travels. */
export interface Control {
  /** Which control it is; see {@link ControlOid}. */
  oid: string;
  /** Whether a server that lacks it must refuse the operation. Defaults to false. */
  critical?: boolean;
  /** Its value, usually BER. */
  value?: Uint8Array;
}

/** One key of a server-side sort (RFC 2891). */
export interface SortKey {
  /** What to sort by. */
  attribute: string;
  /** An ordering rule, such as `caseIgnoreOrderingMatch`, for an attribute whose schema has none. */
  rule?: string;
  /** Puts the greatest first. */
  reverse?: boolean;
}

/** A window on a sorted result: a virtual list view. */
export interface VlvRequest {
  /** The target's position, counted from 1. Defaults to 1. */
  offset?: number;
  /** In place of `offset`: the target is the first entry that sorts at or after this. */
  value?: Value;
  /** How many entries before the target to return. Defaults to 0. */
  before?: number;
  /** How many entries after it. Defaults to 0. */
  after?: number;
  /** The length of the list that `offset` assumes. Defaults to 0, which makes `offset` exact. */
  count?: number;
  /** The `context` of the previous window. */
  context?: Uint8Array;
}

/** Where a virtual list view's window lies. */
export interface VlvResponse {
  /** The target's position, counted from 1. */
  offset: number;
  /** The length of the whole list. */
  count: number;
  /** To be passed back for the next window. */
  context?: Uint8Array;
}

export function pagingControl(size: number, cookie: Uint8Array): Control {
  return {
    oid: ControlOid.PAGED_RESULTS,
    value: new BerWriter().begin().writeInteger(size).writeBytes(cookie).end().drain(),
  };
}

export function sortControl(keys: readonly (string | SortKey)[]): Control {
  const out = new BerWriter().begin();
  for (const key of keys) {
    const { attribute, rule, reverse }: SortKey = typeof key === "string" ? { attribute: key } : key;
    out.begin().writeText(checkAttributeName(attribute));
    if (rule) out.writeText(rule, 0x80);
    if (reverse) out.writeBoolean(true, 0x81);
    out.end();
  }
  return { oid: ControlOid.SORT, critical: true, value: out.end().drain() };
}

export function vlvControl({ before = 0, after = 0, offset = 1, count = 0, value, context }: VlvRequest): Control {
  const out = new BerWriter().begin().writeInteger(before).writeInteger(after);
  if (value === undefined) out.begin(0xa0).writeInteger(offset).writeInteger(count).end();
  else out.writeBytes(bytesOf(value), 0x81);
  if (context) out.writeBytes(context);
  return { oid: ControlOid.VLV_REQUEST, critical: true, value: out.end().drain() };
}

function open(controls: readonly Control[], oid: string): BerReader | undefined {
  const value = controls.find((control) => control.oid === oid)?.value;
  return value && new BerReader(value).enter();
}

/** The cookie for the next page, if there is one. */
export function readCookie(controls: readonly Control[]): Uint8Array | undefined {
  const reader = open(controls, ControlOid.PAGED_RESULTS);
  reader?.readInteger();
  const cookie = reader?.readBytes();
  return cookie?.length ? cookie : undefined;
}

export function readSortResult(controls: readonly Control[]): number {
  return open(controls, ControlOid.SORT_RESPONSE)?.readInteger(Tag.ENUMERATED) ?? 0;
}

export function readVlv(controls: readonly Control[]): { resultCode: number; window?: VlvResponse } {
  const reader = open(controls, ControlOid.VLV_RESPONSE);
  if (!reader) return { resultCode: 0 };
  const window: VlvResponse = { offset: reader.readInteger(), count: reader.readInteger() };
  const resultCode = reader.readInteger(Tag.ENUMERATED);
  if (reader.peekTag() === Tag.OCTET_STRING) window.context = reader.readBytes();
  return { resultCode, window };
}
