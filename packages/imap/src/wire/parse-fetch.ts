import type { FetchItem, Section } from "./command.js";
import type { Scanner } from "./scanner.js";

const FAST = ["FLAGS", "INTERNALDATE", "RFC822.SIZE"] as const;
const MACROS = { FAST, ALL: [...FAST, "ENVELOPE"], FULL: [...FAST, "ENVELOPE", "BODY"] } as const;
const PLAIN_ITEMS = [...MACROS.FULL, "UID", "BODYSTRUCTURE", "RFC822", "RFC822.HEADER", "RFC822.TEXT"] as const;
const PIECES = ["HEADER", "HEADER.FIELDS", "HEADER.FIELDS.NOT", "TEXT"] as const;

export function readFetchItems(scanner: Scanner): FetchItem[] {
  for (const [macro, names] of Object.entries(MACROS)) {
    if (scanner.accept(macro)) return names.map((name) => ({ name }));
  }
  return scanner.next === "(" ? scanner.list(() => readItem(scanner)) : [readItem(scanner)];
}

function readItem(scanner: Scanner): FetchItem {
  const isPeek = scanner.accept("BODY.PEEK[");
  if (!isPeek && !scanner.accept("BODY[")) return { name: scanner.oneOf(PLAIN_ITEMS, "a fetch item") };
  const item: FetchItem = { name: "SECTION", section: readSection(scanner), isPeek };
  if (scanner.expect("]").accept("<")) {
    item.range = [scanner.number(), scanner.expect(".").number(1)];
    scanner.expect(">");
  }
  return item;
}

function readSection(scanner: Scanner): Section {
  const path: number[] = [];
  if (scanner.next === "]") return { path };
  while (/\d/.test(scanner.next)) {
    path.push(scanner.number(1));
    if (!scanner.accept(".")) return { path };
  }
  const piece = scanner.oneOf(path.length > 0 ? [...PIECES, "MIME" as const] : PIECES, "a section");
  if (!piece.startsWith("HEADER.")) return { path, piece };
  const readField = (): string => {
    const field = scanner.string();
    return /^[!-9;-~]+$/.test(field) ? field : scanner.fail("a field name");
  };
  return { path, piece, fields: scanner.space().list(readField) };
}
