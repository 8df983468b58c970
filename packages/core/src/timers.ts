export interface Timer {
  cancel(): void;
}

class Entry implements Timer {
  index = -1;

  constructor(
    readonly queue: TimerQueue,
    readonly due: number,
    readonly callback: () => void,
  ) {}

  cancel(): void {
    this.queue.remove(this);
  }
}

/** Timers in a binary heap. Both drivers use it, since the platform's timers do not run while a thread blocks. */
export class TimerQueue {
  readonly #heap: Entry[] = [];

  /** When the earliest timer is due, on the clock of `performance.now()`. */
  get nextDue(): number {
    return this.#heap.length > 0 ? this.#heap[0].due : Infinity;
  }

  add(ms: number, callback: () => void): Timer {
    const entry = new Entry(this, performance.now() + ms, callback);
    this.#place(entry, this.#heap.length);
    return entry;
  }

  remove(entry: Entry): void {
    if (entry.index < 0) return;
    const last = this.#heap.pop()!;
    if (last !== entry) this.#place(last, entry.index);
    entry.index = -1;
  }

  fireDue(): void {
    if (this.#heap.length === 0) return;
    const now = performance.now();
    while (this.nextDue < now) {
      const entry = this.#heap[0];
      this.remove(entry);
      entry.callback();
    }
  }

  #place(entry: Entry, index: number): void {
    const heap = this.#heap;
    for (let parent; index > 0 && heap[(parent = (index - 1) >> 1)].due > entry.due; index = parent) {
      (heap[index] = heap[parent]).index = index;
    }
    for (let child; (child = 2 * index + 1) < heap.length; index = child) {
      if (child + 1 < heap.length && heap[child + 1].due < heap[child].due) child++;
      if (heap[child].due >= entry.due) break;
      (heap[index] = heap[child]).index = index;
    }
    (heap[index] = entry).index = index;
  }
}
