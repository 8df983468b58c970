const MONTHS = "JanFebMarAprMayJunJulAugSepOctNovDec";
const TIME = String.raw`(?<hour>\d\d):(?<minute>\d\d):(?<second>\d\d)`;
/** RFC 9110 §5.6.7: the fixed form, that of RFC 850, and that of C's asctime. */
const FORMS = [
  String.raw`^[A-Z][a-z]{2}, (?<day>\d\d?) (?<month>[A-Z][a-z]{2}) (?<year>\d{4}) ${TIME} GMT$`,
  String.raw`^[A-Z][a-z]{2,8}, (?<day>\d\d)-(?<month>[A-Z][a-z]{2})-(?<year>\d\d|\d{4}) ${TIME} GMT$`,
  String.raw`^[A-Z][a-z]{2} (?<month>[A-Z][a-z]{2})  ?(?<day>\d\d?) ${TIME} (?<year>\d{4})$`,
];
let patterns: RegExp[] | undefined;

/** Writes a `Date`, or ms since 1970, as `Sun, 06 Nov 1994 08:49:37 GMT`. The default is now. */
export function formatHttpDate(time: Date | number = Date.now()): string {
  const date = new Date(time);
  const year = date.getUTCFullYear();
  if (year >= 0 && year <= 9999) return date.toUTCString();
  throw new RangeError(`Cannot write ${String(time)} as an HTTP date`);
}

/** Reads an HTTP date in any of its three forms. Anything else gives `undefined`, as HTTP ignores a bad date. */
export function parseHttpDate(text: string | undefined): Date | undefined {
  patterns ??= FORMS.map((form) => new RegExp(form));
  const parts = text && patterns.map((pattern) => pattern.exec(text.trim())?.groups).find(Boolean);
  if (!parts) return undefined;
  const month = MONTHS.indexOf(parts.month) / 3;
  const [day, hour, minute, second] = [parts.day, parts.hour, parts.minute, parts.second].map(Number);
  let year = Number(parts.year);
  if (parts.year.length === 2) {
    // The latest year with those digits that is at most 50 years ahead.
    const latest = new Date().getUTCFullYear() + 50;
    year = latest - ((latest - year) % 100);
  }
  const date = new Date(0);
  date.setUTCFullYear(year, month, day);
  if (month < 0 || date.getUTCDate() !== day || hour > 23 || minute > 59 || second > 60) return undefined;
  date.setUTCHours(hour, minute, second);
  return date;
}
