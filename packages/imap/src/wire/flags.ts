import { ATOM } from "./scanner.js";

export const SYSTEM_FLAGS: readonly string[] = ["\\Answered", "\\Flagged", "\\Deleted", "\\Seen", "\\Draft"];
const BY_LOWER_CASE = new Map(SYSTEM_FLAGS.map((flag) => [flag.toLowerCase(), flag]));
const KEYWORD = new RegExp(`^${ATOM.source}$`);

/** A system flag in its usual case, a keyword as it is, or `undefined` for what cannot be stored. */
export function normalizeFlag(flag: string): string | undefined {
  return KEYWORD.test(flag) ? flag : BY_LOWER_CASE.get(flag.toLowerCase());
}

/** `flags` without repeats and without those in `except`. Case does not count, and the first spelling stays. */
export function distinctFlags(flags: readonly string[], except: readonly string[] = []): string[] {
  const seen = new Set(except.map((flag) => flag.toLowerCase()));
  return flags.filter((flag) => !seen.has(flag.toLowerCase()) && seen.add(flag.toLowerCase()));
}

export function haveSameFlags(a: readonly string[], b: readonly string[]): boolean {
  return a.length === b.length && a.every((flag) => b.includes(flag));
}
