// RFC 9110 §13 and §14: what a request's conditions and range make of a response.
import { parseHttpDate } from "./dates.js";

/** The request's headers that matter here. */
export type Conditions = Partial<
  Record<"if-match" | "if-none-match" | "if-modified-since" | "if-unmodified-since" | "if-range" | "range", string>
>;

export interface Version {
  etag: string | undefined;
  lastModified: string | undefined;
}

export interface ByteRange {
  start: number;
  /** Inclusive. */
  end: number;
}

export function hasConditions(headers: Conditions): boolean {
  const { range, "if-match": match, "if-none-match": noneMatch } = headers;
  return (range ?? match ?? noneMatch ?? headers["if-modified-since"] ?? headers["if-unmodified-since"]) !== undefined;
}

/** For GET and HEAD: the status that replaces 200, if any. */
export function checkConditions(headers: Conditions, { etag, lastModified }: Version): 304 | 412 | undefined {
  const { "if-match": match, "if-none-match": noneMatch } = headers;
  const timeOf = (date: string | undefined): number => parseHttpDate(date)?.getTime() ?? NaN;
  const modified = timeOf(lastModified);
  if (match === undefined ? modified > timeOf(headers["if-unmodified-since"]) : !lists(match, etag, "strong"))
    return 412;
  const isKnown =
    noneMatch === undefined ? modified <= timeOf(headers["if-modified-since"]) : lists(noneMatch, etag, "weak");
  return isKnown ? 304 : undefined;
}

function lists(list: string, etag: string | undefined, comparison: "strong" | "weak"): boolean {
  if (list === "*") return true;
  const tags: string[] = list.match(/(?:W\/)?"[^"]*"/g) ?? [];
  if (etag === undefined) return false;
  if (comparison === "strong") return !etag.startsWith("W/") && tags.includes(etag);
  return tags.some((tag) => tag.replace(/^W\//, "") === etag.replace(/^W\//, ""));
}

/** The one range to send, or `undefined` for the whole. Ranges that do not join up into one get the whole. */
export function chooseRange(headers: Conditions, version: Version, size: number): ByteRange | "none" | undefined {
  const { range, "if-range": ifRange } = headers;
  if (range === undefined || !/^bytes=/i.test(range)) return undefined;
  if (ifRange !== undefined && ifRange !== (ifRange.startsWith('"') ? version.etag : version.lastModified)) {
    return undefined;
  }
  const ranges: ByteRange[] = [];
  for (const spec of range.slice(6).split(",")) {
    const [, first, last] = /^(\d*)-(\d*)$/.exec(spec.trim()) ?? [];
    if ((!first && !last) || (first && last && Number(last) < Number(first))) return undefined;
    const start = first ? Number(first) : Math.max(size - Number(last), 0);
    if (start < size) ranges.push({ start, end: first && last ? Math.min(Number(last), size - 1) : size - 1 });
  }
  const [joined, ...others] = ranges.sort((a, b) => a.start - b.start);
  for (const { start, end } of others) {
    if (start > joined.end + 1) return undefined;
    joined.end = Math.max(joined.end, end);
  }
  return joined ?? "none";
}
