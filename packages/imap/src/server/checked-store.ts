import { toBytes } from "@pike/buffer";
import type { Awaitable, Op } from "@pike/core";
import { isWritableDate } from "../wire/dates.js";
import { distinctFlags, normalizeFlag } from "../wire/flags.js";
import { isSafeName } from "../wire/mailbox-name.js";
import { MAX_NUMBER } from "../wire/scanner.js";
import { callUser, no } from "./refusal.js";
import type { MailboxInfo, MessageInfo, Store } from "./store.js";

const METHODS = [
  "listMailboxes",
  "getMailbox",
  "createMailbox",
  "deleteMailbox",
  "renameMailbox",
  "listMessages",
  "readMessage",
  "addMessage",
  "setFlags",
  "removeMessages",
] as const;

export function checkStore(store: Store): Store {
  const missing = METHODS.find((method) => typeof store[method] !== "function");
  if (missing)
    throw new TypeError(`onAuth must return a store, false or undefined, but its result has no ${missing} method`);
  if (!store.listSubscriptions !== !store.setSubscribed) {
    throw new TypeError("A store must have both listSubscriptions and setSubscribed, or neither");
  }
  return store;
}

export function checkNumber(value: number, what: string, min = 1): number {
  if (Number.isInteger(value) && value >= min && value <= MAX_NUMBER) return value;
  throw new RangeError(`A store's ${what} must be a whole number from ${min} to ${MAX_NUMBER}, got ${String(value)}`);
}

export function checkDate(date: Date): Date {
  if (isWritableDate(date)) return date;
  throw new TypeError(`A message's date must be a Date in the years 0 to 9999, got ${String(date)}`);
}

export function checkFlags(flags: readonly string[]): string[] {
  const checked = flags.map((flag) => {
    const normal = typeof flag === "string" && normalizeFlag(flag);
    if (!normal) throw new TypeError(`${JSON.stringify(flag)} is neither a system flag nor a keyword`);
    return normal;
  });
  return checked.length > 1 ? distinctFlags(checked) : checked;
}

/** Reads a store. Its mistakes are caught here, before they can put a client's cache out of step. */
export class CheckedStore {
  readonly #timeout: number;

  constructor(
    protected readonly store: Store,
    timeout: number,
  ) {
    this.#timeout = timeout;
  }

  get hasSubscriptions(): boolean {
    return this.store.listSubscriptions !== undefined;
  }

  *listMailboxes(): Op<Set<string>> {
    return yield* this.call(() => this.store.listMailboxes(), toNames);
  }

  *listSubscriptions(): Op<Set<string>> {
    return yield* this.call(() => this.store.listSubscriptions?.() ?? this.store.listMailboxes(), toNames);
  }

  *findMailbox(mailbox: string): Op<MailboxInfo | undefined> {
    if (!isSafeName(mailbox)) return undefined;
    return yield* this.call(() => this.store.getMailbox(mailbox), toMailbox);
  }

  *getMailbox(mailbox: string, code = "NONEXISTENT"): Op<MailboxInfo> {
    const info = yield* this.findMailbox(mailbox);
    if (!info) throw no(code, "There is no such mailbox");
    return info;
  }

  /** Copies, by rising UID. */
  *listMessages(mailbox: string): Op<MessageInfo[]> {
    return yield* this.call(() => this.store.listMessages(mailbox), toMessages);
  }

  *readMessage(mailbox: string, uid: number): Op<Uint8Array | undefined> {
    return yield* this.call(
      () => this.store.readMessage(mailbox, uid),
      (raw) => (raw == null ? undefined : toBytes(raw)),
    );
  }

  protected call<T, R = T>(call: () => Awaitable<T>, check?: (value: T) => R): Op<R> {
    return callUser(call, check, this.#timeout);
  }
}

function toNames(names: readonly string[]): Set<string> {
  return new Set(names.filter(isSafeName));
}

function toMailbox(info: MailboxInfo | undefined): MailboxInfo | undefined {
  if (!info) return undefined;
  return { uidValidity: checkNumber(info.uidValidity, "uidValidity"), uidNext: checkNumber(info.uidNext, "uidNext") };
}

function toMessages(listed: readonly MessageInfo[]): MessageInfo[] {
  const messages = listed.map(({ uid, flags, date, size }) => ({
    uid: checkNumber(uid, "uid"),
    flags: checkFlags(flags),
    date: checkDate(date),
    size: checkNumber(size, "size", 0),
  }));
  messages.sort((a, b) => a.uid - b.uid);
  const twin = messages.find(({ uid }, index) => index > 0 && uid === messages[index - 1].uid);
  if (twin) throw new RangeError(`A store listed the UID ${twin.uid} twice`);
  return messages;
}
