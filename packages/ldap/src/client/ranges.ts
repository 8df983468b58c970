import { ProtocolError, type Op } from "@pike/core";
import { Entry } from "../wire/entry.js";

const RANGE = /;range=(\d+)-(\d+|\*)/i;

/** Fetches the rest of each attribute that Active Directory sent in part, as in `member;range=0-1499`. */
export function* completeRanges(entry: Entry, fetch: (attribute: string) => Op<Entry | undefined>): Op<Entry> {
  const attributes: [string, (string | Uint8Array)[]][] = [];
  for (const [description, values] of entry) {
    const name = description.replace(RANGE, "");
    attributes.push([name, values]);
    for (let range = RANGE.exec(description); range && range[2] !== "*";) {
      const start = Number(range[2]) + 1;
      const more = yield* fetch(`${name};range=${start}-*`);
      const part = [...(more ?? [])].find(
        ([other]) => RANGE.test(other) && other.replace(RANGE, "").toLowerCase() === name.toLowerCase(),
      );
      range = RANGE.exec(part?.[0] ?? "");
      if (!part || !range || Number(range[1]) !== start || Number(range[2]) < start) {
        throw new ProtocolError(
          "BAD_RANGE",
          `Cannot read all of ${name} in ${entry.dn}: the values from ${start} on did not come`,
        );
      }
      attributes.push([name, part[1]]);
    }
  }
  return new Entry(entry.dn, attributes);
}
