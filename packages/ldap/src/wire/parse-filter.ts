import { toBytes } from "@pike/buffer";
import { FilterError } from "./errors.js";
import type { Filter } from "./filter.js";
import { checkText, exactText, isAttributeName } from "./values.js";

const MAX_DEPTH = 100;
const COMPARISONS = { ">=": "greaterOrEqual", "<=": "lessOrEqual", "~=": "approx" } as const;

/** Reads an RFC 4515 filter. The outer parentheses may be missing, and white space may surround each filter. */
export function parseFilter(text: string): Filter {
  return new FilterParser(checkText(text, "A filter")).parse();
}

/** Undoes `\xx` escapes. The result is text if it is UTF-8, and bytes otherwise. */
export function unescapeFilterValue(text: string): string | Uint8Array {
  return unescapeAt(text, 0);
}

function unescapeAt(text: string, offset: number): string | Uint8Array {
  if (!text.includes("\\")) return text;
  const bad = text.search(/\\(?![\da-f]{2})/i);
  if (bad >= 0) throw new FilterError("a backslash needs two hex digits; write \\5c for a backslash", offset + bad);
  const binary = Buffer.from(text).toString("latin1");
  const bytes = toBytes(
    binary.replace(/\\(..)/g, (_, hex: string) => String.fromCharCode(parseInt(hex, 16))),
    "latin1",
  );
  return exactText(bytes) ?? bytes;
}

class FilterParser {
  readonly #text: string;
  #at = 0;

  constructor(text: string) {
    this.#text = text;
  }

  parse(): Filter {
    this.#take(/\s*/y);
    const filter = this.#text[this.#at] === "(" ? this.#filter(1) : this.#item();
    if (this.#at < this.#text.length) throw new FilterError("text follows the end of the filter", this.#at);
    return filter;
  }

  #filter(depth: number): Filter {
    if (depth > MAX_DEPTH) throw new FilterError(`it nests more than ${MAX_DEPTH} deep`, this.#at);
    this.#expect("(");
    this.#take(/\s*/y);
    const operator = this.#take(/[&|!]\s*/y)[0];
    let filter: Filter;
    if (operator === undefined) filter = this.#item();
    else if (operator === "!") filter = { type: "not", filter: this.#filter(depth + 1) };
    else {
      // An empty list is RFC 4526's absolute true or false.
      const filters = [];
      while (this.#text[this.#at] === "(") filters.push(this.#filter(depth + 1));
      filter = { type: operator === "&" ? "and" : "or", filters };
    }
    this.#expect(")");
    this.#take(/\s*/y);
    return filter;
  }

  #item(): Filter {
    if (this.#text[this.#at] === ":") return this.#extensible(undefined);
    const attribute = this.#name("an attribute name");
    if (this.#text[this.#at] === ":") return this.#extensible(attribute);
    const comparison = this.#take(/[<>~]=/y) as keyof typeof COMPARISONS | "";
    if (comparison) return { type: COMPARISONS[comparison], attribute, value: this.#value() };
    this.#expect("=");
    const parts = [this.#value()];
    while (this.#take(/\*+/y)) parts.push(this.#value());
    if (parts.length === 1) return { type: "equal", attribute, value: parts[0] };
    if (parts.every((part) => part === "")) return { type: "present", attribute };
    const [initial, final] = [parts.shift(), parts.pop()];
    return { type: "substrings", attribute, ...(initial && { initial }), any: parts, ...(final && { final }) };
  }

  #extensible(attribute: string | undefined): Filter {
    const dnAttributes = this.#take(/:dn(?=:)/iy) !== "";
    const rule = this.#take(/:(?!=)/y) ? this.#name("a matching rule") : undefined;
    if (!attribute && !rule) throw new FilterError("expected an attribute name or a matching rule", this.#at);
    this.#expect(":=");
    return {
      type: "extensible",
      ...(attribute && { attribute }),
      ...(rule && { rule }),
      dnAttributes,
      value: this.#value(),
    };
  }

  #name(what: string): string {
    const start = this.#at;
    const name = this.#take(/[\w.;-]+/y);
    if (isAttributeName(name)) return name;
    throw new FilterError(`expected ${what}`, start);
  }

  #value(): string | Uint8Array {
    const start = this.#at;
    return unescapeAt(this.#take(/[^()*\0]+/y), start);
  }

  #expect(token: string): void {
    if (!this.#text.startsWith(token, this.#at)) throw new FilterError(`expected "${token}"`, this.#at);
    this.#at += token.length;
  }

  #take(pattern: RegExp): string {
    pattern.lastIndex = this.#at;
    const taken = pattern.exec(this.#text)?.[0] ?? "";
    this.#at += taken.length;
    return taken;
  }
}
