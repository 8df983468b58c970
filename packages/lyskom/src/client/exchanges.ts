// What takes more than one call.
import { PikeError, ProtocolError, type Op } from "@pike/core";
import type { Cursor } from "@pike/core/internal";
import { LysKomError } from "../wire/errors.js";
import { decodeText, encodeText, recipientsOf, type NewText, type Text } from "../wire/text.js";
import type { Structure } from "../wire/types.js";
import type { Connection } from "./connection.js";

type TextNumbers = Structure<"TextNumberPair">;

/** lyskomd reads numbers as signed. */
const LAST_CHAR = 0x7fff_ffff;
const MAX_MAPPED_TEXTS = 255;

export function loggedIn({ persNo }: Connection): number {
  if (persNo === undefined) throw new PikeError("LOGIN_FIRST", "Cannot make the call: nobody is logged in");
  return persNo;
}

/** A whole name wins over the longer ones that it abbreviates. */
export function* findPerson(connection: Connection, name: string): Op<number> {
  const matches = yield* connection.call("lookupZName", { name, wantPersons: true, wantConfs: false });
  const match =
    matches.length === 1 ? matches[0] : matches.find((each) => each.name.toLowerCase() === name.toLowerCase());
  if (match) return match.confNo;
  const code = matches.length === 0 ? "UNDEFINED_PERSON" : "AMBIGUOUS_NAME";
  throw new PikeError(code, `Cannot log in: ${matches.length} persons match the name`);
}

export function* getText(connection: Connection, textNo: number): Op<Text> {
  const stat = yield* connection.call("getTextStat", { textNo });
  const bytes =
    stat.noOfChars === 0
      ? new Uint8Array(0)
      : yield* connection.call("getText", { textNo, startChar: 0, endChar: LAST_CHAR });
  return decodeText(textNo, stat, bytes, connection.encoding);
}

export function* createText(connection: Connection, text: NewText): Op<number> {
  return yield* connection.call(
    text.anonymous ? "createAnonymousText" : "createText",
    encodeText(text, connection.encoding),
  );
}

export function* createComment(
  connection: Connection,
  textNo: number,
  comment: Partial<NewText> & Pick<NewText, "body">,
): Op<number> {
  const parent = yield* getText(connection, textNo);
  const to = comment.to ?? (yield* recipientsForComment(connection, parent));
  const subject = comment.subject ?? parent.subject.replaceAll("\r", "");
  return yield* createText(connection, {
    ...comment,
    subject,
    to,
    commentTo: [...new Set([textNo, ...(comment.commentTo ?? [])])],
  });
}

function* recipientsForComment(connection: Connection, parent: Text): Op<number[]> {
  const to = new Set<number>();
  for (const { confNo } of parent.recipients.filter(({ type }) => type === "to")) {
    const { type, superConf } = yield* connection.call("getConfStat", { confNo });
    // A conference for originals has its comments in its super conference.
    to.add(type.original && superConf !== 0 ? superConf : confNo);
    // The answer to a letter must reach the one who wrote it.
    if (type.letterbox && parent.author !== 0) to.add(parent.author);
  }
  return [...to];
}

export function* markAsRead(connection: Connection, textNo: number): Op<void> {
  loggedIn(connection);
  for (const { confNo, localNo } of recipientsOf(yield* connection.call("getTextStat", { textNo }))) {
    yield* unless("NOT_MEMBER", connection.call("markAsRead", { confNo, localNos: [localNo] }));
  }
}

function* unless<T>(code: string, call: Op<T>): Op<T | undefined> {
  try {
    return yield* call;
  } catch (error) {
    if (error instanceof LysKomError && error.code === code) return undefined;
    throw error;
  }
}

/** Walks a conference's local numbers a page at a time, jumping over the ranges that have been read. */
export class UnreadTexts implements Cursor<TextNumbers> {
  readonly #connection: Connection;
  readonly #confNo: number;
  /** Both are kept with the lowest number last. */
  #ranges: Structure<"ReadRange">[] | undefined;
  #page: TextNumbers[] = [];
  #nextLocalNo: number | undefined = 1;

  constructor(connection: Connection, confNo: number) {
    this.#connection = connection;
    this.#confNo = confNo;
  }

  *next(): Op<TextNumbers | undefined> {
    if (!this.#ranges) {
      const query = { persNo: loggedIn(this.#connection), confNo: this.#confNo, wantReadRanges: true, maxRanges: 0 };
      this.#ranges = (yield* this.#connection.call("queryReadTexts", query)).readRanges.reverse();
    }
    for (;;) {
      const text = this.#page.pop();
      if (text) {
        if (text.textNo !== 0 && this.#firstUnreadFrom(text.localNo) === text.localNo) return text;
      } else if (this.#nextLocalNo === undefined) return undefined;
      else yield* this.#fetch(this.#firstUnreadFrom(this.#nextLocalNo));
    }
  }

  #firstUnreadFrom(localNo: number): number {
    const ranges = this.#ranges!;
    while (ranges.length > 0 && ranges.at(-1)!.lastRead < localNo) ranges.pop();
    const range = ranges.at(-1);
    return range && range.firstRead <= localNo ? range.lastRead + 1 : localNo;
  }

  *#fetch(firstLocalNo: number): Op<void> {
    const query = { confNo: this.#confNo, firstLocalNo, noOfExistingTexts: MAX_MAPPED_TEXTS };
    const mapping = yield* unless("NO_SUCH_LOCAL_TEXT", this.#connection.call("localToGlobal", query));
    this.#nextLocalNo = mapping?.moreTextsExist ? mapping.rangeEnd : undefined;
    if (!mapping) return;
    if (mapping.moreTextsExist && mapping.rangeEnd <= firstLocalNo) {
      throw new ProtocolError("UNEXPECTED_RESPONSE", "Cannot list the unread texts: the server's pages do not advance");
    }
    const { type, value } = mapping.block;
    const page =
      type === "sparse" ? value : value.texts.map((textNo, index) => ({ localNo: value.firstLocalNo + index, textNo }));
    this.#page = page.reverse();
  }
}
