/**
 * The form in which names are compared. Case, spaces and punctuation do not count, and a code page is just its number:
 * `"ISO_8859-1"` gives `"iso88591"`, and both `"CP037"` and `"IBM-37"` give `"37"`.
 */
export function normalize(name: string): string {
  const lower = name.toLowerCase();
  // ISO-IR-9-1 and ISO-IR-91 are different sets.
  const part = /^\s*iso[-_]?ir[-_]?([89])[-_]([12])\s*$/.exec(lower);
  if (part) return `isoir${part[1]}-${part[2]}`;
  return lower.replace(/[^a-z0-9\x80-\uffff]/g, "").replace(/^(?:cp|ibm|ms|ccsid)?0*(?=\d)/, "");
}
