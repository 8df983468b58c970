import { toBytes, toText } from "@pike/buffer";
import { joinLabels, nameKey, splitName } from "@pike/dns/internal";

export const MAX_LABEL_BYTES = 63;
/** RFC 6763 §9: lists the types that are on offer. */
export const TYPES_NAME = "_services._dns-sd._udp.local";

/** `_http._tcp`, from that or from `_http._tcp.local.`. */
export function checkType(type: string): string {
  const match = typeof type === "string" && /^(_[\w-]{1,62}\._(?:tcp|udp))(?:\.local)?\.?$/i.exec(type);
  if (match) return match[1];
  throw new TypeError(`A service type looks like "_http._tcp" or "_sip._udp", got ${JSON.stringify(type)}`);
}

/** RFC 6763 §4.1.1: any text without control characters. */
function checkLabel(label: string, what: string): string {
  if (typeof label !== "string" || !/^\P{Cc}+$/u.test(label))
    throw new TypeError(`${what} must be text without control characters, got ${JSON.stringify(label)}`);
  if (toBytes(label).length > MAX_LABEL_BYTES)
    throw new RangeError(`${what} is over ${MAX_LABEL_BYTES} bytes long in UTF-8`);
  return label;
}

/** RFC 6763 §4.1.1: on the wire a name is in Normalization Form C. */
export function instanceName(name: string, type: string): string {
  const composed = typeof name === "string" ? name.normalize() : name;
  return joinLabels([checkLabel(composed, "A service's name"), ...type.split("."), "local"]);
}

/** The name whose PTR records list a type's instances, or those of one subtype (RFC 6763 §7.1). */
export function browseName(type: string, subtype?: string): string {
  return joinLabels([
    ...(subtype === undefined ? [] : [checkLabel(subtype, "A subtype"), "_sub"]),
    ...type.split("."),
    "local",
  ]);
}

/** The name that people see, if `name` is an instance of `type`. */
export function instanceOf(name: string, type: string): string | undefined {
  const [first, ...rest] = splitName(name);
  return first && nameKey(joinLabels(rest)) === nameKey(browseName(type)) ? toText(first) : undefined;
}

/** RFC 6762 §9: "Printer" becomes "Printer (2)", and that "Printer (3)". A long name loses whole characters. */
export function nextName(name: string): string {
  const [, stem = name, count = "1"] = /^(.+) \((\d{1,9})\)$/s.exec(name) ?? [];
  const suffix = ` (${Number(count) + 1})`;
  const characters = [...stem];
  while (toBytes(characters.join("") + suffix).length > MAX_LABEL_BYTES) characters.pop();
  return characters.join("") + suffix;
}
