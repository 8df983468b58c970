// Look-ups in the lists of names. They are searched as text, so that a usual name needs no index to be built.
import { normalize } from "./normalize.js";
import { NAMES, WEB_LABELS } from "./tables/names.data.js";

/** A charset in {@link listCharsets}. */
export interface CharsetInfo {
  /** The canonical name: IANA's preferred one where there is one, in lower case. */
  name: string;
  /** Its other names, with one spelling of each. */
  aliases: string[];
  /** Its number in IANA's registry, if it has one. */
  mib: number | undefined;
}

/** The first word of the line that has `word`. */
function headOfLine(lines: string, word: string): string | undefined {
  if (!/^[!-~]{1,64}$/.test(word)) return undefined;
  for (let at = lines.indexOf(word); at >= 0; at = lines.indexOf(word, at + 1)) {
    if (lines[at - 1] > " " || lines[at + word.length] > " ") continue;
    return lines.slice(lines.lastIndexOf("\n", at) + 1, lines.indexOf("\n", at)).split(" ", 1)[0];
  }
  return undefined;
}

const wordsOf = (lines: string): string[][] =>
  lines
    .trim()
    .split("\n")
    .map((line) => line.split(" "));

export function builtinInfos(): CharsetInfo[] {
  return wordsOf(NAMES).map(([name, ...rest]) => ({
    name,
    aliases: rest.filter((word) => !word.startsWith("#")),
    mib: rest[0]?.startsWith("#") ? Number(rest[0].slice(1)) : undefined,
  }));
}

export const webLabels = (): string[] => wordsOf(WEB_LABELS).flat();

export const nameOfMib = (mib: number): string | undefined => headOfLine(NAMES, `#${mib}`);

/** WHATWG Encoding §4.2: only ASCII case and the ASCII white space around a label are ignored. */
export function webName(label: string): string | undefined {
  const word = /^[\t\n\f\r ]*([!-~]+)[\t\n\f\r ]*$/.exec(label)?.[1];
  return word && headOfLine(WEB_LABELS, word.toLowerCase());
}

let byKey: Map<string, string> | undefined;

export function canonicalName(name: string): string | undefined {
  const exact = name.startsWith("#") ? undefined : headOfLine(NAMES, name.toLowerCase());
  if (exact) return exact;
  byKey ??= new Map(
    builtinInfos().flatMap((info) => [info.name, ...info.aliases].map((one) => [normalize(one), info.name])),
  );
  const key = normalize(name);
  // Prefixes that people and programs put before names and code page numbers.
  return (
    byKey.get(key) ?? byKey.get(normalize(key.replace(/^(?:cs|x|(?:windows|win|dos)(?=\d)|unicode\d+(?=utf))/, "")))
  );
}

/** The one of `candidates` that takes the fewest edits to reach. Earlier ones win a tie. */
export function nearestName(name: string, candidates: readonly string[]): string {
  const bare = (text: string): string => text.toLowerCase().replace(/[^a-z0-9]/g, "");
  const wanted = bare(name.slice(0, 64));
  const distances = candidates.map((candidate) => editDistance(wanted, bare(candidate)));
  return candidates[distances.indexOf(Math.min(...distances))];
}

/** Insertions, deletions, substitutions and swaps of neighbours each count as one. */
function editDistance(a: string, b: string): number {
  let older: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(previous[j] + 1, row[j - 1] + 1, previous[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) row[j] = Math.min(row[j], older[j - 2] + 1);
    }
    [older, previous] = [previous, row];
  }
  return previous[b.length];
}
