import type { Op } from "@pike/core";
import { Condition, waitUntil } from "@pike/core/internal";
import type { IrcEvent } from "../wire/events.js";

const PATIENCE_MS = 250;

/** When full it waits for a reader that is at work, and otherwise drops the oldest: PINGs must not go unanswered. */
export class EventQueue {
  readonly #max: number;
  readonly #events = new Map<number, IrcEvent>();
  #first = 0;
  #dropped = 0;
  #isBeingRead = false;
  readonly #taken = new Condition();

  constructor(max: number) {
    this.#max = max;
  }

  *waitForRoom(): Op<void> {
    if (!this.#isBeingRead) return;
    this.#isBeingRead = yield* waitUntil(this.#taken, () => this.#events.size < this.#max, PATIENCE_MS);
  }

  push(event: IrcEvent): void {
    this.#events.set(this.#first + this.#events.size, event);
    if (this.#events.size <= this.#max) return;
    this.#events.delete(this.#first++);
    this.#dropped++;
  }

  shift(): IrcEvent | undefined {
    this.#isBeingRead = true;
    this.#taken.notify();
    const dropped = this.#dropped;
    this.#dropped = 0;
    if (dropped > 0) return { type: "overflow", dropped };
    const event = this.#events.get(this.#first);
    if (event) this.#events.delete(this.#first++);
    return event;
  }
}
