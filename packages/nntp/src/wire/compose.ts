import { checkWord } from "@pike/net/internal";
import { encodeWords } from "./encoded-words.js";

/** An article of plain text, to be posted. */
export interface Posting {
  /** The author: `ann@example.org` or `Ann <ann@example.org>`. */
  from: string;
  /** The group or groups to post to. */
  newsgroups: string | readonly string[];
  /** The subject. */
  subject: string;
  /** The body, which is sent as UTF-8. */
  text: string;
  /** For a follow-up: the parent's references, and then its own message id. */
  references?: readonly string[];
  /** Further headers. One that has the name of a header that would be made replaces it. */
  headers?: Readonly<Record<string, string>>;
}

// RFC 5322 §2.1.1.
const MAX_LINE_BYTES = 998;
const isAscii = (text: string): boolean => /^[\t -~]*$/.test(text);

/** The article (RFC 5536). `uniqueId` is the left half of its message id, unless the posting has its own. */
export function compose(posting: Posting, uniqueId: string, now: Date): Uint8Array {
  const { from, subject, text, references = [], headers = {} } = posting;
  if (typeof text !== "string") throw new TypeError("A posting needs its text as a string");
  const groups = [posting.newsgroups].flat().map((group) => checkWord(group, "newsgroup"));
  if (groups.length === 0) throw new TypeError("A posting needs a newsgroup");
  const body = Buffer.from(text.replace(/\r\n?|\n/g, "\r\n"));
  const lines = body.toString("latin1").split("\r\n");
  const needsBase64 = text.includes("\0") || lines.some((line) => line.length > MAX_LINE_BYTES);
  const domain = /@([a-z\d.-]+)>?$/i.exec(checkValue("From", from))?.[1] ?? "pike.invalid";
  const fields = new Map<string, string>();
  for (const [name, value] of Object.entries({
    From: from,
    Newsgroups: groups.join(","),
    Subject: subject,
    Date: now.toUTCString().replace("GMT", "+0000"),
    "Message-ID": `<${uniqueId}@${domain}>`,
    ...(references.length > 0 && { References: references.join(" ") }),
    "MIME-Version": "1.0",
    "Content-Type": "text/plain; charset=utf-8",
    "Content-Transfer-Encoding": needsBase64 ? "base64" : "8bit",
    ...headers,
  })) {
    fields.set(name.toLowerCase(), formatHeader(name, checkValue(name, value)));
  }
  const content = needsBase64 ? Buffer.from(body.toString("base64").replace(/.{1,76}/g, "$&\r\n")) : body;
  return Buffer.concat([Buffer.from(`${[...fields.values()].join("")}\r\n`), content]);
}

function checkValue(name: string, value: unknown): string {
  if (typeof value === "string" && value.trim() !== "" && !/[\0-\x08\n-\x1f]/.test(value)) return value.trim();
  throw new TypeError(`The header ${name} must be one line of text, and not empty`);
}

function formatHeader(name: string, value: string): string {
  if (!/^[!-9;-~]+$/.test(name)) throw new TypeError(`Cannot use ${JSON.stringify(name)} as the name of a header`);
  const lines = [`${name}:`];
  for (const [index, word] of ` ${encodeValue(name, value)}`.split(/(?<=\S)(?= )/).entries()) {
    if (index > 0 && lines[lines.length - 1].length + word.length > 76) lines.push(word);
    else lines[lines.length - 1] += word;
  }
  if (lines.some((line) => line.length > MAX_LINE_BYTES))
    throw new RangeError(`The header ${name} has too long a word`);
  return `${lines.join("\r\n")}\r\n`;
}

function encodeValue(name: string, value: string): string {
  // Group names are UTF-8 as they stand (RFC 3977 §10.1).
  if (/^(newsgroups|followup-to)$/i.test(name)) return value;
  if (!/^(from|sender|reply-to|approved)$/i.test(name)) {
    const looksEncoded = /^subject$/i.test(name) && value.includes("=?");
    return isAscii(value) && !looksEncoded ? value : encodeWords(value);
  }
  if (isAscii(value)) return value;
  // Only the display name may be encoded.
  const at = value.lastIndexOf("<");
  if (at < 0 || !isAscii(value.slice(at))) throw new TypeError(`The address in the header ${name} must be ASCII`);
  const displayName = value.slice(0, at).trim();
  return `${encodeWords(displayName.replace(/^"(.*)"$/, "$1"))} ${value.slice(at)}`;
}
