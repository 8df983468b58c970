import type { Op } from "@pike/core";
import { compareOids, isBelow } from "../wire/oid.js";
import { IndexCodec, type IndexValue } from "../wire/table-index.js";
import { checkArray, type Varbind } from "../wire/values.js";
import type { TableOptions } from "./options.js";
import type { Session } from "./session.js";
import { walkAll } from "./walk.js";

/** One row of a table. */
export interface Row {
  /** The parts of its index, decoded. */
  index: IndexValue[];
  /** The index as arcs. A column's OID, a dot and this make the OID of a cell. */
  suffix: string;
  /** The cells that the row has: by their keys in `columns`, or else by name, or by number where there is no name. */
  cells: Partial<Record<string, Varbind>>;
}

export function* readTable(session: Session, table: string, action: string, options?: TableOptions): Op<Row[]> {
  const { names } = session.settings;
  const entry = names.resolveEntry(table);
  const codec = options?.index && new IndexCodec(options.index);
  const chosen =
    options?.columns &&
    checkArray(options.columns, "columns").map((key) => ({
      key: String(key),
      oid: names.resolve(/^\d+$/.test(String(key)) ? `${entry}.${key}` : String(key)),
    }));

  function columnOf(cell: string): { key: string; oid: string } | undefined {
    if (chosen) return chosen.find(({ oid }) => isBelow(cell, oid));
    const end = cell.indexOf(".", entry.length + 1);
    if (end < 0) return undefined;
    const oid = cell.slice(0, end);
    return { key: names.nameOf(oid) ?? oid.slice(entry.length + 1), oid };
  }

  const rows = new Map<string, Row>();
  let column;
  for (const varbind of yield* walkAll(session, chosen?.map(({ oid }) => oid) ?? [entry], action, options)) {
    if (!column || !isBelow(varbind.oid, column.oid)) column = columnOf(varbind.oid);
    if (!column) continue;
    const suffix = varbind.oid.slice(column.oid.length + 1);
    let row = rows.get(suffix);
    if (!row)
      rows.set(suffix, (row = { index: codec?.decode(suffix) ?? suffix.split(".").map(Number), suffix, cells: {} }));
    row.cells[column.key] = varbind;
  }
  // A row that lacks the first column turns up late.
  return [...rows.values()].sort((a, b) => compareOids(a.suffix, b.suffix));
}
