// The text that SEARCH looks in: decoded as a reader would see it, and folded so that case does not count.
import { toText } from "@pike/buffer";
import { decode, isSupported } from "@pike/charset";
import { isUtf8 } from "node:buffer";
import { fieldsOf, parameterOf, valueOf, type Field } from "./header.js";
import { transferEncodingOf, type Part } from "./mime.js";

const ENCODED_WORD = /=\?([^?\s*]+)(?:\*[\w-]*)?\?([bq])\?([^?\s]*)\?=/gi;

export function foldCase(text: string): string {
  return text.toUpperCase().normalize();
}

export function fieldText(field: Field): string {
  // RFC 2047 §6.2: the space between two encoded words is not part of the text.
  const text = decodeCharset(valueOf(field)).replace(/\?=[ \t]+=\?/g, "?==?");
  return foldCase(
    text.replace(ENCODED_WORD, (_, charset: string, kind: string, data: string) => {
      const bytes = kind.toLowerCase() === "b" ? decodeBase64(data) : decodeQuoted(data.replaceAll("_", " "));
      return decodeCharset(bytes, charset);
    }),
  );
}

export function headerText({ header }: Part): string {
  let text = "";
  for (const field of fieldsOf(header)) text += `${foldCase(field.name)}: ${fieldText(field)}\n`;
  return text;
}

/** The text parts, and the headers of inner parts, which hold the names of attachments. */
export function bodyText(part: Part): string {
  const inner = part.message ? [part.message] : part.children;
  if (inner.length > 0) return inner.map((child) => headerText(child) + bodyText(child)).join("\n");
  if (part.type !== "text" && part.type !== "message") return "";
  const encoding = transferEncodingOf(part);
  const { body } = part;
  const bytes =
    encoding === "base64" ? decodeBase64(body) : encoding === "quoted-printable" ? decodeQuoted(body) : body;
  return foldCase(decodeCharset(bytes, parameterOf(part.parameters, "charset")));
}

function decodeBase64(text: string): string {
  return Buffer.from(text, "base64").toString("latin1");
}

function decodeQuoted(text: string): string {
  return text.replace(/=(?:([\da-f]{2})|[ \t]*\r?\n)/gi, (_, hex?: string) =>
    hex ? String.fromCharCode(parseInt(hex, 16)) : "",
  );
}

/** Text that has no usable label is taken as UTF-8 if it can be, and otherwise as Latin-1. */
function decodeCharset(text: string, charset = "us-ascii"): string {
  const bytes = Buffer.from(text, "latin1");
  if (!/^(us-ascii|utf-8)$/i.test(charset) && isSupported(charset)) {
    return decode(bytes, charset, { replacement: "\ufffd" });
  }
  return isUtf8(bytes) || /^utf-8$/i.test(charset) ? toText(bytes) : text;
}
