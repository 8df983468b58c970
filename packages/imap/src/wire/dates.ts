const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

function dayOf(day: string, monthName: string, year: number): Date | undefined {
  const month = MONTHS.findIndex((name) => name.toLowerCase() === monthName.toLowerCase());
  const date = new Date(0);
  date.setUTCFullYear(year, month, Number(day));
  return month >= 0 && date.getUTCMonth() === month ? date : undefined;
}

/** Reads `1-Feb-1994`. */
export function parseDay(text: string): Date | undefined {
  const match = /^ ?(\d\d?)-(\w{3})-(\d{4})$/.exec(text);
  return match ? dayOf(match[1], match[2], Number(match[3])) : undefined;
}

/** Reads `17-Jul-1996 02:44:25 -0700`. */
export function parseDateTime(text: string): Date | undefined {
  const match = /^(.{10,11}) ([01]\d|2[0-3]):([0-5]\d):([0-5]\d|60) ([+-])(\d\d)([0-5]\d)$/.exec(text);
  const day = match && parseDay(match[1]);
  if (!day) return undefined;
  const [, , hour, minute, second, , zoneHours, zoneMinutes] = match.map(Number);
  const zone = (match[5] === "-" ? -1 : 1) * (zoneHours * 60 + zoneMinutes);
  const date = new Date(day.getTime() + ((hour * 60 + minute - zone) * 60 + second) * 1000);
  return isWritableDate(date) ? date : undefined;
}

/** Whether the year fits in four digits. */
export function isWritableDate(date: unknown): date is Date {
  return date instanceof Date && date.getUTCFullYear() >= 0 && date.getUTCFullYear() <= 9999;
}

/** The day that a Date field names. RFC 3501 §6.4.4 disregards its time and zone. */
export function parseSentDay(field: string): Date | undefined {
  const match = /\b(\d\d?)[\s-]+([a-z]{3})[a-z]*[\s-]+(\d{2,4})\b/i.exec(field.slice(0, 200));
  if (!match) return undefined;
  const year = Number(match[3]);
  // RFC 5322 §4.3 on short years.
  return dayOf(match[1], match[2], year + (year < 50 ? 2000 : year < 1000 ? 1900 : 0));
}

export function formatDateTime(date: Date): string {
  const iso = date.toISOString();
  return `"${iso.slice(8, 10)}-${MONTHS[date.getUTCMonth()]}-${iso.slice(0, 4)} ${iso.slice(11, 19)} +0000"`;
}
