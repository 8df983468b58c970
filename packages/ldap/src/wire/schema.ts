import { FormatError } from "@pike/core";

/** An attribute type (RFC 4512 §4.1.2), with what it inherits from its supertypes filled in. */
export interface AttributeType {
  /** Its OID. */
  oid: string;
  /** Its names, the main one first. */
  names: string[];
  /** `DESC`. */
  description?: string;
  /** The name or OID of its supertype. */
  sup?: string;
  /** The rule for equality. */
  equality?: string;
  /** The rule for ordering. */
  ordering?: string;
  /** The rule for substrings. */
  substr?: string;
  /** The OID of its syntax; see {@link SyntaxOid}. */
  syntax?: string;
  /** The length that the schema suggests as a bound. */
  syntaxLength?: number;
  /** `OBSOLETE`. */
  isObsolete: boolean;
  /** `SINGLE-VALUE`. */
  isSingleValue: boolean;
  /** `COLLECTIVE`. */
  isCollective: boolean;
  /** `NO-USER-MODIFICATION`. */
  isReadOnly: boolean;
  /** `userApplications`, unless the attribute is operational. */
  usage: string;
  /** Its other terms, such as `X-ORIGIN`. */
  extensions: Record<string, string[]>;
}

const FLAGS = ["OBSOLETE", "SINGLE-VALUE", "COLLECTIVE", "NO-USER-MODIFICATION"];

function readTerms(text: string): { oid: string; terms: Map<string, string[]> } {
  // Some servers leave an apostrophe in a description unescaped, so a quote closes only before a space or ")".
  const tokens: string[] = text.match(/'[^]*?(?:'(?=[\s)]|$)|$)|[()]|[^\s()$]+/g) ?? [];
  const bad = (): FormatError => new FormatError("BAD_SCHEMA", `Cannot parse the attribute type ${text.slice(0, 200)}`);
  if (tokens.length < 3 || tokens[0] !== "(" || tokens.pop() !== ")") throw bad();
  const unquote = (token: string): string =>
    token[0] === "'"
      ? token.slice(1, -1).replace(/\\(?:27|5c)/gi, (escape) => (escape === "\\27" ? "'" : "\\"))
      : token;
  const terms = new Map<string, string[]>();
  for (let at = 2; at < tokens.length;) {
    const keyword = tokens[at++].toUpperCase();
    if (FLAGS.includes(keyword)) {
      terms.set(keyword, []);
      continue;
    }
    const isList = tokens[at] === "(";
    const end = isList ? tokens.indexOf(")", ++at) : at + 1;
    if (end < 0 || end > tokens.length) throw bad();
    terms.set(keyword, tokens.slice(at, end).map(unquote));
    at = isList ? end + 1 : end;
  }
  return { oid: unquote(tokens[1]), terms };
}

export function parseAttributeType(text: string): AttributeType {
  const { oid, terms } = readTerms(text);
  const take = (keyword: string): string[] | undefined => {
    const values = terms.get(keyword);
    terms.delete(keyword);
    return values;
  };
  const [syntax, length] = take("SYNTAX")?.[0]?.split("{") ?? [];
  const [isObsolete, isSingleValue, isCollective, isReadOnly] = FLAGS.map((flag) => take(flag) !== undefined);
  return {
    oid,
    names: take("NAME") ?? [],
    description: take("DESC")?.[0],
    sup: take("SUP")?.[0],
    equality: take("EQUALITY")?.[0],
    ordering: take("ORDERING")?.[0],
    substr: take("SUBSTR")?.[0],
    syntax,
    syntaxLength: length ? parseInt(length) : undefined,
    isObsolete,
    isSingleValue,
    isCollective,
    isReadOnly,
    usage: take("USAGE")?.[0] ?? "userApplications",
    extensions: Object.fromEntries(terms),
  };
}

/** A server's attribute types, by name and OID. */
export class Schema {
  readonly #types = new Map<string, AttributeType>();
  #fault: unknown;

  constructor(definitions: readonly string[]) {
    for (const definition of definitions) {
      try {
        const type = parseAttributeType(definition);
        for (const name of [type.oid, ...type.names]) this.#types.set(name.toLowerCase(), type);
      } catch (error) {
        this.#fault ??= error;
      }
    }
  }

  find(name: string): AttributeType | undefined {
    const found = this.#types.get(name.split(";")[0].toLowerCase());
    // A malformed definition spoils no other, but it may have been the one that is wanted.
    if (!found && this.#fault) throw this.#fault;
    if (!found) return undefined;
    const merged = structuredClone(found);
    const lineage = new Set([found]);
    for (const type of lineage) {
      merged.equality ??= type.equality;
      merged.ordering ??= type.ordering;
      merged.substr ??= type.substr;
      if (merged.syntax === undefined) [merged.syntax, merged.syntaxLength] = [type.syntax, type.syntaxLength];
      const parent = type.sup && this.#types.get(type.sup.toLowerCase());
      if (parent) lineage.add(parent);
    }
    return merged;
  }
}
