import { checkText, toMailboxes, type Mailbox } from "./address.js";

const FOLD_AT = 76;
export const MAX_LINE_BYTES = 998;
// Leaves room for the header's name on the line.
const MAX_RUN = 900;
const ADDRESS_HEADERS =
  /^(?:sender|resent-(?:from|sender|to|b?cc)|(?:disposition-notification|return-receipt|errors|mail-followup|mail-reply)-to)$/i;
const STRUCTURED_HEADERS =
  /^(?:in-reply-to|references|received|return-path|resent-(?:date|message-id)|list-(?:id|help|(?:un)?subscribe|post|owner|archive))$/i;

const isPrintable = (text: string): boolean => /^[\t -~]*$/.test(text);

/** A whole header field, folded before white space (RFC 5322 §2.2.3). */
export function field(name: string, value: string): string {
  if (name.length + 2 + value.length <= FOLD_AT) return `${name}: ${value}\r\n`;
  const [first, ...words] = value.split(/(?<=[^ \t])(?= +[^ \t])/);
  // RFC 2047 §2: for a line with an encoded word, the limit is strict.
  const needsOwnLine = first.startsWith("=?") && name.length + 2 + first.length > FOLD_AT;
  const lines = needsOwnLine ? [`${name}:`, ` ${first}`] : [`${name}: ${first}`];
  for (const word of words) {
    if (lines[lines.length - 1].length + word.length > FOLD_AT) lines.push(word);
    else lines[lines.length - 1] += word;
  }
  if (lines.some((line) => Buffer.byteLength(line) > MAX_LINE_BYTES)) {
    throw new RangeError(`The header ${name} cannot be folded into lines of ${MAX_LINE_BYTES} bytes`);
  }
  return `${lines.join("\r\n")}\r\n`;
}

/** RFC 2047 encoded words. No character is split between two. */
function encodeWords(text: string, bytesPerWord: number): string {
  const bytes = Buffer.from(text);
  const words: string[] = [];
  for (let at = 0, end; at < bytes.length; at = end) {
    end = Math.min(at + bytesPerWord, bytes.length);
    while ((bytes[end] & 0xc0) === 0x80) end--;
    words.push(`=?utf-8?B?${bytes.toString("base64", at, end)}?=`);
  }
  return words.join(" ");
}

function canFold(text: string): boolean {
  return text.length <= MAX_RUN || text.split(/(?<=[^ \t])(?= +[^ \t])/).every(({ length }) => length <= MAX_RUN);
}

/** Whether a reader would get exactly `text` back if it were sent as it is. */
const survives = (text: string): boolean => isPrintable(text) && !/^\s|\s$|=\?/.test(text) && canFold(text);

export function subjectField(subject: string): string {
  return field("Subject", survives(checkText(subject, "subject")) ? subject : encodeWords(subject, 39));
}

/** A caller's own header. ASCII is left alone, since it may have a structure that encoded words would hide. */
export function extraField(name: string, value: string): string {
  if (!/^[!-9;-~]{1,76}$/.test(name)) throw new TypeError(`${JSON.stringify(name)} cannot be the name of a header`);
  const text = checkText(value, `the header ${name}`).trim();
  // RFC 2047 §5: in a structured field, only a phrase may be encoded.
  if (ADDRESS_HEADERS.test(name) && !isPrintable(text)) return addressField(name, toMailboxes(text, name));
  if (STRUCTURED_HEADERS.test(name)) return structuredField(name, text);
  if (isPrintable(text) && canFold(text)) return field(name, text);
  // Some readers keep a fold before the first word as a space, so the words are made to fit beside the name.
  const room = FOLD_AT - `${name}: =?utf-8?B??=`.length;
  return field(name, encodeWords(text, Math.max(3 * Math.floor(room / 4), 6)));
}

function structuredField(name: string, text: string): string {
  if (isPrintable(text)) return field(name, text);
  const list = name.toLowerCase() === "list-id" && /^([^<]+)<([!-~]+)>$/.exec(text);
  if (!list) throw new TypeError(`The addresses and identifiers in the header ${name} must be ASCII`);
  return field(name, formatMailbox({ name: list[1].trim().replace(/^"(.*)"$/, "$1"), address: list[2] }));
}

const quote = (text: string): string => `"${text.replace(/["\\]/g, "\\$&")}"`;

export function addressField(name: string, mailboxes: readonly Mailbox[]): string {
  return mailboxes.length === 0 ? "" : field(name, mailboxes.map(formatMailbox).join(", "));
}

function formatMailbox({ name, address }: Mailbox): string {
  if (!name) return address;
  if (!survives(checkText(name, "a display name")) || name.length > 400) return `${encodeWords(name, 45)} <${address}>`;
  return `${/^[\w!#$%&'*+/=?^`{|}~ -]+$/.test(name) && !name.includes("  ") ? name : quote(name)} <${address}>`;
}

/** Content-Type's `name`, for the readers that know encoded words but not RFC 2231. */
export function nameParameter(filename: string): string {
  return `; name=${quote(survives(filename) && filename.length <= 400 ? filename : encodeWords(filename, 45))}`;
}

/** Content-Disposition's `filename`, by RFC 2231 where it needs that. */
export function filenameParameter(filename: string): string {
  if (survives(filename) && filename.length <= 60) return `; filename=${quote(filename)}`;
  const sections = ["utf-8''"];
  for (const character of filename) {
    const encoded = /[\w.-]/.test(character)
      ? character
      : Buffer.from(character).toString("hex").toUpperCase().replace(/../g, "%$&");
    if (sections[sections.length - 1].length + encoded.length > 60) sections.push(encoded);
    else sections[sections.length - 1] += encoded;
  }
  if (sections.length === 1) return `; filename*=${sections[0]}`;
  return sections.map((section, index) => `; filename*${index}*=${section}`).join("");
}

export function formatDate(date: Date): string {
  if (!(date instanceof Date) || Number.isNaN(date.getTime())) throw new TypeError("The date must be a valid Date");
  return `${date.toUTCString().slice(0, -3)}+0000`;
}

/** A Message-ID or Content-ID, with its angle brackets. */
export function bracketed(id: string, what: string): string {
  const bare = checkText(id, what).replace(/^<(.*)>$/, "$1");
  if (!/^[!-;=?-~]{1,900}$/.test(bare)) throw new TypeError(`The ${what} must be ASCII without spaces or brackets`);
  return `<${bare}>`;
}
