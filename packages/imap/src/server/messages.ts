// The commands that change messages. Each runs under the account's lock.
import type { Op } from "@pike/core";
import type { Named, SequenceSet } from "../wire/command.js";
import { distinctFlags } from "../wire/flags.js";
import { formatSet } from "../wire/format.js";
import type { Account } from "./account.js";
import { checkNumber } from "./checked-store.js";
import { no, type Refusal } from "./refusal.js";
import { isDeleted, type Entry, type Selection } from "./selection.js";
import type { Session } from "./session.js";
import type { MessageInfo, NewMessage } from "./store.js";

const MAX_FLAG_LENGTH = 255;

export function messagesGone(): Refusal {
  return no("EXPUNGEISSUED", "Some of the messages are gone");
}

export function* append(session: Session, { mailbox, raw, flags, date = new Date() }: Named<"APPEND">): Op<string> {
  const { account, selection } = session;
  const { uidValidity } = yield* account!.getMailbox(mailbox, "TRYCREATE");
  checkFlagLimits(session, flags);
  // A copy, so that a store that keeps it does not hold on to the connection's buffer.
  const uid = yield* addMessage(account!, mailbox, { raw: raw.slice(), flags, date });
  if (selection?.mailbox === mailbox) selection.noteAdded([{ uid, flags, date, size: raw.length }]);
  return `APPENDUID ${uidValidity} ${uid}`;
}

export function* store(session: Session, { set, isByUid, action, isSilent, flags }: Named<"STORE">): Op<void> {
  const selection = writable(session);
  const entries = yield* selection.refreshAndResolve(set, isByUid);
  if (action !== "remove") checkFlagLimits(session, flags);
  const changes = entries
    .filter(({ isGone }) => !isGone)
    .map((entry) => {
      if (action === "replace") return { entry, next: flags };
      const next = action === "add" ? distinctFlags([...entry.flags, ...flags]) : distinctFlags(entry.flags, flags);
      if (flags.some((flag) => flag[0] !== "\\") && next.length > entry.flags.length) checkFlagLimits(session, next);
      return { entry, next };
    });
  for (const { entry, next } of changes) {
    yield* selection.setFlags(entry, next);
    // RFC 3501 §6.4.6: flags that were reported a moment ago, without this change, must not be the last word.
    if (!isSilent || selection.reflagged.has(entry)) selection.reportFlags(entry);
  }
  // RFC 2180 §4.2.
  if (changes.length < entries.length && !isSilent && !isByUid) throw messagesGone();
}

export function* expunge(session: Session, { set }: { set?: SequenceSet }): Op<void> {
  const selection = writable(session);
  const deleted = (): Entry[] => (set ? selection.resolve(set, true).filter(isDeleted) : selection.deleted);
  // Nothing is removed on the strength of a flag that may since have been cleared.
  if (!selection.account.confirmsDeleted(selection.mailbox, deleted())) selection.isStale = true;
  yield* selection.refresh();
  yield* selection.remove(deleted());
}

export function* close(session: Session): Op<void> {
  if (!session.selection!.isReadOnly) yield* expunge(session, {});
  session.selection = undefined;
}

export function* copy(session: Session, { name, set, isByUid, mailbox }: Named<"COPY" | "MOVE">): Op<string | void> {
  const selection = name === "MOVE" ? writable(session) : session.selection!;
  const entries = (yield* selection.refreshAndResolve(set, isByUid)).filter(({ isGone }) => !(isByUid && isGone));
  const { uidValidity } = yield* selection.account.getMailbox(mailbox, "TRYCREATE");
  if (entries.length === 0) return;
  if (entries.some(({ isGone }) => isGone)) {
    // Otherwise the client would try the same numbers again.
    selection.reportRemovals();
    throw messagesGone();
  }
  const uids = yield* copyMessages(selection.account, selection.mailbox, entries, mailbox);
  if (mailbox === selection.mailbox) selection.noteAdded(entries.map((entry, i) => ({ ...entry, uid: uids[i] })));
  const code = `COPYUID ${uidValidity} ${formatSet(entries.map(({ uid }) => uid))} ${formatSet(uids)}`;
  if (name === "COPY") return code;
  // RFC 6851 §4.3: before the EXPUNGE responses.
  session.untagged(`OK [${code}] Copied`);
  yield* selection.remove(entries);
}

/** Copies all or nothing (RFC 3501 §6.4.7), and returns the new UIDs. */
export function* copyMessages(
  account: Account,
  from: string,
  messages: readonly MessageInfo[],
  to: string,
): Op<number[]> {
  const uids: number[] = [];
  try {
    for (const { uid, flags, date } of messages) {
      const raw = yield* account.readMessage(from, uid);
      if (!raw) throw messagesGone();
      uids.push(yield* addMessage(account, to, { raw, flags, date }));
    }
    return uids;
  } catch (error) {
    if (uids.length > 0) yield* account.change(to, (store) => store.removeMessages(to, uids));
    throw error;
  }
}

function addMessage(account: Account, mailbox: string, message: NewMessage): Op<number> {
  return account.change(
    mailbox,
    (store) => store.addMessage(mailbox, { ...message, flags: [...message.flags] }),
    (uid) => checkNumber(uid, "new UID"),
  );
}

function writable({ selection }: Session): Selection {
  if (selection!.isReadOnly) throw no("READ-ONLY", "The mailbox is read-only");
  return selection!;
}

function checkFlagLimits({ settings }: Session, flags: readonly string[]): void {
  if (flags.length > settings.maxFlags) throw no("LIMIT", `A message can have ${settings.maxFlags} flags`);
  if (flags.some(({ length }) => length > MAX_FLAG_LENGTH)) throw no("LIMIT", "A keyword is too long");
}
