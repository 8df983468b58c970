const DOT = 0x2e;
// RFC 2578 §3.5: at most 128 arcs, of 32 bits each. Nine digits always fit.
const PLAIN = /^(?:[01]\.[1-3]?\d|2\.(?:0|[1-9]\d{0,8}))(?:\.(?:0|[1-9]\d{0,8})){0,126}$/;
const MAX_ARC = 0xffff_ffff;

/** Whether `text` is a numeric OID in its usual form. A few valid ones fail this quick test. */
export function isPlainOid(text: string): boolean {
  return PLAIN.test(text);
}

/** Checks a numeric OID, and drops leading zeros so that equal OIDs are equal strings. */
export function normalizeOid(text: string): string {
  if (PLAIN.test(text)) return text;
  const arcs = text.split(".").map((arc) => (/^\d+$/.test(arc) ? Number(arc) : NaN));
  const hasRoot = arcs.length >= 2 && (arcs[0] === 2 || (arcs[0] < 2 && arcs[1] < 40));
  if (hasRoot && arcs.length <= 128 && arcs.every((arc) => arc <= MAX_ARC)) return arcs.join(".");
  throw new RangeError(`${JSON.stringify(text)} is not an OID: it needs 2 to 128 arcs of 32 bits, as in "1.3.6.1"`);
}

/** Orders numeric OIDs, as replies have them, the way a walk does: negative, zero or positive. */
export function compareOids(a: string, b: string): number {
  const shared = Math.min(a.length, b.length);
  let at = 0;
  while (at < shared && a.charCodeAt(at) === b.charCodeAt(at)) at++;
  if (at === shared) return a.length - b.length;
  // Of two arcs, the one with more digits is the greater.
  return arcEnd(a, at) - arcEnd(b, at) || a.charCodeAt(at) - b.charCodeAt(at);
}

function arcEnd(oid: string, at: number): number {
  while (at < oid.length && oid.charCodeAt(at) !== DOT) at++;
  return at;
}

/** Whether `oid` lies strictly below `root`. */
export function isBelow(oid: string, root: string): boolean {
  return oid.charCodeAt(root.length) === DOT && oid.startsWith(root);
}

export function parentOf(oid: string): string {
  return oid.slice(0, Math.max(oid.lastIndexOf("."), 0));
}
