import { toBytes } from "@pike/buffer";
import type { BerWriter } from "@pike/buffer/ber";
import { parseFilter } from "./parse-filter.js";
import { bytesOf, checkAttributeName, hexEscape, textOrBytesOf, type Value } from "./values.js";

/** A search filter as a tree. Its values are literal: nothing in them needs escaping. */
export type Filter =
  | {
      /** All, or any, of several filters. */
      type: "and" | "or";
      /** With none, `and` is always true and `or` always false. */
      filters: readonly (Filter | string)[];
    }
  | {
      /** A negation. */
      type: "not";
      /** What must not match. */
      filter: Filter | string;
    }
  | {
      /** The attribute has a value. */
      type: "present";
      /** The attribute to test. */
      attribute: string;
    }
  | {
      /** A comparison. */
      type: "equal" | "greaterOrEqual" | "lessOrEqual" | "approx";
      /** The attribute to test. */
      attribute: string;
      /** What to compare it with. */
      value: Value;
    }
  | {
      /** A match with wildcards. */
      type: "substrings";
      /** The attribute to test. */
      attribute: string;
      /** How the value begins. */
      initial?: Value;
      /** What it contains, in order. */
      any?: readonly Value[];
      /** How it ends. */
      final?: Value;
    }
  | {
      /** A match by a named rule. */
      type: "extensible";
      /** The attribute to test. */
      attribute?: string;
      /** The name or OID of a matching rule. */
      rule?: string;
      /** Tests the attributes of the entry's DN too. */
      dnAttributes?: boolean;
      /** What to compare it with. */
      value: Value;
    };

const OPERATORS = { equal: "=", greaterOrEqual: ">=", lessOrEqual: "<=", approx: "~=" };
const TAGS = {
  and: 0xa0,
  or: 0xa1,
  not: 0xa2,
  equal: 0xa3,
  substrings: 0xa4,
  greaterOrEqual: 0xa5,
  lessOrEqual: 0xa6,
  present: 0x87,
  approx: 0xa8,
  extensible: 0xa9,
};

/**
 * A template tag that escapes what is interpolated: `` filter`(uid=${name})` ``. A {@link Filter} tree goes in as a
 * filter. Backslashes in the template itself are the filter's, as in `String.raw`.
 */
export function filter(template: TemplateStringsArray, ...values: (Value | Filter)[]): string {
  const parts = values.map((value) =>
    typeof value === "object" && value !== null && "type" in value ? formatFilter(value) : escapeFilterValue(value),
  );
  const text = String.raw(template, ...parts);
  parseFilter(text);
  return text;
}

/** Escapes a value for a filter (RFC 4515 §3). Every byte of a `Uint8Array` is escaped. */
export function escapeFilterValue(value: Value): string {
  const plain = textOrBytesOf(value);
  if (typeof plain !== "string") return hexEscape(plain);
  return plain.replace(/[\0-\x1f\x7f()*\\]/g, (char) => hexEscape(toBytes(char)));
}

/** The RFC 4515 text of a filter. */
export function formatFilter(filter: Filter | string): string {
  const node = checked(filter);
  switch (node.type) {
    case "and":
    case "or":
      return `(${node.type === "and" ? "&" : "|"}${node.filters.map(formatFilter).join("")})`;
    case "not":
      return `(!${formatFilter(node.filter)})`;
    case "present":
      return `(${node.attribute}=*)`;
    case "substrings": {
      const { initial = "", any = [], final = "" } = node;
      return `(${node.attribute}=${[initial, ...any.filter(hasBytes), final].map(escapeFilterValue).join("*")})`;
    }
    case "extensible": {
      const { attribute = "", dnAttributes, rule, value } = node;
      return `(${attribute}${dnAttributes ? ":dn" : ""}${rule ? `:${rule}` : ""}:=${escapeFilterValue(value)})`;
    }
    default:
      return `(${node.attribute}${OPERATORS[node.type]}${escapeFilterValue(node.value)})`;
  }
}

export function writeFilter(out: BerWriter, filter: Filter | string): void {
  const node = checked(filter);
  out.begin(TAGS[node.type]);
  switch (node.type) {
    case "and":
    case "or":
      for (const child of node.filters) writeFilter(out, child);
      break;
    case "not":
      writeFilter(out, node.filter);
      break;
    case "present":
      out.writeElement(toBytes(node.attribute));
      break;
    case "substrings":
      out.writeText(node.attribute).begin();
      [[node.initial], node.any ?? [], [node.final]].forEach((parts, kind) => {
        for (const part of parts) if (hasBytes(part)) out.writeBytes(bytesOf(part), 0x80 | kind);
      });
      out.end();
      break;
    case "extensible":
      if (node.rule) out.writeText(node.rule, 0x81);
      if (node.attribute) out.writeText(node.attribute, 0x82);
      out.writeBytes(bytesOf(node.value), 0x83);
      if (node.dnAttributes) out.writeBoolean(true, 0x84);
      break;
    default:
      out.writeText(node.attribute).writeBytes(bytesOf(node.value));
  }
  out.end();
}

function hasBytes(value: Value | undefined): value is Value {
  return value !== undefined && textOrBytesOf(value).length > 0;
}

function checked(node: Filter | string): Filter {
  if (typeof node === "string") return parseFilter(node);
  if (!Object.hasOwn(TAGS, node?.type)) throw new TypeError("A filter must be a string, or a tree of known types");
  if (node.type === "extensible") {
    if (!node.attribute && !node.rule) throw new TypeError("An extensible match needs an attribute or a rule");
    for (const name of [node.attribute, node.rule]) if (name) checkAttributeName(name);
  } else if (node.type !== "and" && node.type !== "or" && node.type !== "not") {
    checkAttributeName((node as { attribute: string }).attribute);
  }
  if (node.type === "substrings" && ![node.initial, ...(node.any ?? []), node.final].some(hasBytes)) {
    throw new TypeError("A substrings filter needs a part that is not empty");
  }
  return node;
}
