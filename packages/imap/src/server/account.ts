import type { Awaitable, Op } from "@pike/core";
import { Mutex } from "@pike/core/internal";
import { CheckedStore } from "./checked-store.js";
import { peekMessages } from "./memory-store.js";
import type { MessageInfo, Store } from "./store.js";

/** Sessions that may see the same mail. They share no data, so it does no harm if they turn out not to. */
interface Circle {
  readonly lock: Mutex;
  readonly members: Set<Account>;
}

/** Finds a login's circle by its store or else its user, since `onAuth` may make a new store object each time. */
class Circles {
  readonly #byStore = new WeakMap<Store, Circle>();
  readonly #byUser = new Map<string, { circle: Circle; logins: number }>();

  join(user: string, store: Store): Circle {
    const key = user.toLowerCase();
    const known = this.#byUser.get(key);
    const circle = this.#byStore.get(store) ?? known?.circle ?? { lock: new Mutex(), members: new Set() };
    this.#byStore.set(store, circle);
    this.#byUser.set(key, { circle, logins: (known?.logins ?? 0) + 1 });
    return circle;
  }

  leave(user: string): void {
    const key = user.toLowerCase();
    if (--this.#byUser.get(key)!.logins === 0) this.#byUser.delete(key);
  }
}

// For the whole process, since the same mail is often served on two ports.
const circles = new Circles();

/** One session's hold on a store: it takes turns with the user's other sessions, and tells them what it changes. */
export class Account extends CheckedStore {
  readonly #circle: Circle;
  readonly #leave: () => void;
  readonly #onChange: (mailbox: string) => void;
  #isInOwnCall = false;

  constructor(store: Store, timeout: number, user: string, onChange: (mailbox: string) => void) {
    super(store, timeout);
    this.#onChange = onChange;
    // A session knows its own changes, and listing the mailbox again after each would take quadratic time.
    const unwatch = store.watch?.((mailbox) => void (this.#isInOwnCall || onChange(mailbox)));
    this.#circle = circles.join(user, store);
    this.#circle.members.add(this);
    this.#leave = () => {
      this.#circle.members.delete(this);
      circles.leave(user);
      unwatch?.();
    };
  }

  /** `op` must not wait for the client, or one that does not read would hold up the others. */
  exclusively<T>(op: Op<T>): Op<T> {
    return this.#circle.lock.run(op);
  }

  *change<T>(mailbox: string, call: (store: Store) => Awaitable<T>, check?: (value: T) => T): Op<T> {
    const callQuietly = (): Awaitable<T> => {
      this.#isInOwnCall = true;
      try {
        return call(this.store);
      } finally {
        this.#isInOwnCall = false;
      }
    };
    try {
      return yield* this.call(callQuietly, check);
    } catch (error) {
      // Nobody knows how much of it happened.
      this.#onChange(mailbox);
      throw error;
    } finally {
      for (const member of this.#circle.members) if (member !== this) member.#onChange(mailbox);
    }
  }

  /** Whether all of `messages` can be seen to have `\Deleted` still, without listing the mailbox. */
  confirmsDeleted(mailbox: string, messages: readonly MessageInfo[]): boolean {
    const stored = peekMessages(this.store, mailbox);
    return stored !== undefined && messages.every(({ uid }) => stored.get(uid)?.flags.includes("\\Deleted"));
  }

  close(): void {
    this.#leave();
  }
}
