import type { SearchKey } from "./command.js";
import { parseDay } from "./dates.js";
import type { Scanner } from "./scanner.js";

// Clients write a search for many senders as a chain of ORs, so real ones do nest deeply.
const MAX_DEPTH = 500;

type Reader = (scanner: Scanner, depth: number) => SearchKey;

const flag = (name: string): SearchKey => ({ name: "FLAG", flag: name });
const not = (key: SearchKey): SearchKey => ({ name: "NOT", keys: [key] });

const READERS: Record<string, Reader> = {
  ALL: () => ({ name: "AND", keys: [] }),
  RECENT: () => flag("\\Recent"),
  OLD: () => not(flag("\\Recent")),
  NEW: () => ({ name: "AND", keys: [flag("\\Recent"), not(flag("\\Seen"))] }),
  KEYWORD: (s) => flag(s.space().atom("a keyword")),
  UNKEYWORD: (s) => not(flag(s.space().atom("a keyword"))),
  HEADER: (s) => ({ name: "HEADER", field: s.space().string(), text: s.space().string() }),
  UID: (s) => ({ name: "UID", set: s.space().set() }),
  NOT: (s, depth) => not(readSearchKey(s.space(), depth)),
  OR: (s, depth) => ({ name: "OR", keys: [readSearchKey(s.space(), depth), readSearchKey(s.space(), depth)] }),
};
for (const name of ["Answered", "Deleted", "Draft", "Flagged", "Seen"]) {
  READERS[name.toUpperCase()] = () => flag(`\\${name}`);
  READERS[`UN${name.toUpperCase()}`] = () => not(flag(`\\${name}`));
}
for (const field of ["BCC", "CC", "FROM", "SUBJECT", "TO"]) {
  READERS[field] = (s) => ({ name: "HEADER", field, text: s.space().string() });
}
for (const name of ["BODY", "TEXT"] as const) READERS[name] = (s) => ({ name, text: s.space().string() });
for (const name of ["LARGER", "SMALLER"] as const) READERS[name] = (s) => ({ name, size: s.space().number() });
for (const name of ["BEFORE", "ON", "SINCE", "SENTBEFORE", "SENTON", "SENTSINCE"] as const) {
  READERS[name] = (s) => ({ name, date: parseDay(s.space().string()) ?? s.fail("a date such as 1-Feb-1994") });
}
const NAMES = Object.keys(READERS);

export function readSearchKey(scanner: Scanner, depth = 0): SearchKey {
  if (depth > MAX_DEPTH) scanner.fail(`at most ${MAX_DEPTH} levels of nesting`);
  if (scanner.next === "(") return { name: "AND", keys: scanner.list(() => readSearchKey(scanner, depth + 1)) };
  if (/[\d*]/.test(scanner.next)) return { name: "SEQUENCE", set: scanner.set() };
  return READERS[scanner.oneOf(NAMES, "a search key")](scanner, depth + 1);
}
