import { LimitError, PikeError, type Op } from "@pike/core";
import type { Cursor } from "@pike/core/internal";
import { WalkError } from "../wire/errors.js";
import { compareOids, isBelow } from "../wire/oid.js";
import { isException, type Varbind } from "../wire/values.js";
import type { Call } from "./channel.js";
import { checkCount, type WalkOptions } from "./options.js";
import { hasStatus, type Session } from "./session.js";

/** Reads a subtree, one reply at a time. */
class Walk {
  readonly #session: Session;
  readonly #call: Call;
  readonly #root: string;
  #last: string;
  #repetitions: number;
  #isDone = false;
  #failure: WalkError | undefined;

  constructor(session: Session, root: string, action: string, options: WalkOptions | undefined) {
    const { names, version, maxRepetitions, timeout } = session.settings;
    this.#session = session;
    this.#call = session.callFor(action, options);
    this.#call.timeout = Math.min(this.#call.timeout, timeout);
    // BER cannot write an OID of one arc, yet "1" is how people ask for everything.
    const topArc = typeof root === "string" ? /^\.?([012])$/.exec(root)?.[1] : undefined;
    this.#root = topArc ?? names.resolve(root);
    this.#last = topArc ? `${topArc}.0` : this.#root;
    this.#repetitions = version === "1" ? 0 : checkCount(options?.maxRepetitions, "maxRepetitions", maxRepetitions);
  }

  /** The next varbinds, which may be none, or `undefined` at the end. */
  *nextBatch(): Op<Varbind[] | undefined> {
    if (this.#failure) throw this.#failure;
    if (this.#isDone) return undefined;
    const reply = yield* this.#fetch();
    const batch: Varbind[] = [];
    this.#isDone = reply.length === 0;
    for (const varbind of reply) {
      const { oid } = varbind;
      this.#isDone = varbind.type === "endOfMibView" || (!isBelow(oid, this.#root) && oid !== this.#root);
      if (this.#isDone) break;
      if (compareOids(oid, this.#last) <= 0) {
        // Some agents end their MIB with one of the other exceptions.
        if (isException(varbind)) this.#isDone = true;
        else this.#failure = new WalkError(this.#call.action, oid, this.#last);
        break;
      }
      this.#last = oid;
      batch.push(varbind);
    }
    // Nothing lies below the root, so it may be an instance itself.
    if (this.#isDone && this.#last === this.#root) batch.push(...(yield* this.#readOne("get")));
    return batch.filter((varbind) => !isException(varbind));
  }

  *#fetch(): Op<Varbind[]> {
    for (; this.#repetitions > 0; this.#repetitions >>= 1) {
      try {
        const reply = yield* this.#session.bulk([this.#last], 0, this.#repetitions, this.#call);
        if (reply.length > 0) return reply;
      } catch (error) {
        // A GETBULK that runs past the subtree can fail on an object that the caller never asked for.
        if (!hasStatus(error, "tooBig") && !hasStatus(error, "genErr") && !hasStatus(error, "noSuchName")) throw error;
      }
    }
    return yield* this.#readOne("getNext");
  }

  *#readOne(type: "get" | "getNext"): Op<Varbind[]> {
    try {
      return yield* this.#session.readResolved(type, [this.#last], this.#call);
    } catch (error) {
      if (hasStatus(error, "noSuchName")) return [];
      throw error;
    }
  }
}

/** All that lies below each of `roots`. A failure carries what had arrived, as `varbinds`. */
export function* walkAll(session: Session, roots: string[], action: string, options?: WalkOptions): Op<Varbind[]> {
  const varbinds: Varbind[] = [];
  const max = session.settings.maxVarbinds;
  try {
    for (const root of roots) {
      const walk = new Walk(session, root, action, options);
      for (let batch; (batch = yield* walk.nextBatch());) {
        for (const varbind of batch) {
          if (varbinds.length >= max) throw new LimitError(`Cannot ${action}`, { limit: "maxVarbinds", max });
          varbinds.push(varbind);
        }
      }
    }
    return varbinds;
  } catch (error) {
    // Not enumerable, or logging the error would print them all.
    const property = { value: varbinds, enumerable: false, configurable: true };
    throw error instanceof PikeError ? Object.defineProperty(error, "varbinds", property) : error;
  }
}

export function walkCursor(session: Session, root: string, action: string, options?: WalkOptions): Cursor<Varbind> {
  let walk: Walk | undefined;
  let batch: Varbind[] | undefined = [];
  let at = 0;
  return {
    *next() {
      walk ??= new Walk(session, root, action, options);
      for (; batch?.length === at; at = 0) batch = yield* walk.nextBatch();
      return batch?.[at++];
    },
  };
}
