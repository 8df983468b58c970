import { toBytes, toText } from "@pike/buffer";
import { FormatError } from "@pike/core";

const ONLY_SPACES = /^[ \t]+$/;

/** An unfolded line, with one character for each byte of its UTF-8. */
export interface Line {
  text: string;
  number: number;
}

export function badLdif(line: number, reason: string): FormatError {
  return new FormatError("BAD_LDIF", `Cannot parse LDIF at line ${line}: ${reason}`, { line });
}

/** Bytes, and not text, because a line may be folded in the middle of a character. */
export function toUtf8(input: string | Uint8Array, encoding: string | undefined): Uint8Array {
  const bytes = toBytes(input);
  const label = typeof input === "string" ? "utf-8" : (markedEncoding(bytes) ?? encoding ?? "utf-8");
  const decoder = new TextDecoder(label, { fatal: true });
  if (decoder.encoding === "utf-8") return bytes;
  try {
    // Streaming keeps Node 20 off a short cut that reads windows-1252 as Latin-1.
    return toBytes(decoder.decode(bytes, { stream: true }) + decoder.decode());
  } catch (cause) {
    throw new FormatError("BAD_LDIF", `Cannot parse LDIF: it is not valid ${label}`, { cause });
  }
}

function markedEncoding(bytes: Uint8Array): string | undefined {
  const head = toText(bytes.subarray(0, 4), "latin1");
  if (/^(?:\xff\xfe\0\0|\0\0\xfe\xff)/.test(head)) throw badLdif(1, "it is UTF-32; save it as UTF-8");
  if (/^(?:\xff\xfe|[^\0]\0)/.test(head)) return "utf-16le";
  if (/^(?:\xfe\xff|\0[^\0])/.test(head)) return "utf-16be";
  return head.startsWith("\xef\xbb\xbf") ? "utf-8" : undefined;
}

/** The lines of each record, unfolded and without comments. */
export function* splitRecords(bytes: Uint8Array): Generator<Line[]> {
  // DOS tools end a file with Ctrl-Z, and joining files leaves byte-order marks inside.
  const lines = toText(bytes, "latin1")
    .replace(/\x1a$/, "")
    .replace(/^\xef\xbb\xbf/gm, "")
    .split(/\r\r\n|\r\n|\n|\r/);
  let record: Line[] = [];
  let open: Line | undefined;
  let afterSpaces = 0;
  for (let index = 0; index < lines.length; index++) {
    const text = lines[index];
    if (afterSpaces <= index) for (afterSpaces = index; ONLY_SPACES.test(lines[afterSpaces] ?? "");) afterSpaces++;
    // Lines of spaces are folds inside a record, but an editor's leftovers where a record ends.
    const isBlank = text === "" || (afterSpaces > index && (!open || /^(?:dn:|#|$)/i.test(lines[afterSpaces] ?? "")));
    if (isBlank) {
      if (record.length > 0) yield record;
      record = [];
      open = undefined;
    } else if (text[0] === " " || text[0] === "\t") {
      if (!open) throw badLdif(index + 1, "it begins with white space, but has no line to continue");
      open.text += text.slice(1);
    } else {
      open = { text, number: index + 1 };
      if (text[0] !== "#") record.push(open);
    }
  }
  if (record.length > 0) yield record;
}
