import { Driver } from "@pike/core/internal";

/** A backend whose datagrams and timers exist only in memory, on a clock that jumps from one event to the next. */
export class VirtualNetwork extends Driver {
  mode = "async";
  time = 0;
  loss = 0;
  now = () => this.time;
  #ports = new Map();
  /** The events of each ms. */
  #calendar = new Map();
  #seed = 1;

  random() {
    return (this.#seed = (this.#seed * 48_271) % 2_147_483_647) / 2_147_483_647;
  }

  setTimer(ms, callback) {
    const due = this.time + Math.max(Math.ceil(ms), 1);
    const timer = { callback, cancel: () => (timer.callback = undefined) };
    if (!this.#calendar.get(due)?.push(timer)) this.#calendar.set(due, [timer]);
    return timer;
  }

  openDatagramLink({ host, port }, events) {
    this.#ports.set(host, events);
    events.onBound({ host, port });
    return {
      send: (bytes, to) => {
        if (this.random() < this.loss) return;
        this.setTimer(10 + 90 * this.random(), () => this.#ports.get(to.host)?.onMessage(bytes, host, port));
      },
      close: () => this.#ports.delete(host),
    };
  }

  advance(ms) {
    for (const end = this.time + ms; this.time < end; this.#calendar.delete(this.time)) {
      for (const timer of this.#calendar.get(++this.time) ?? []) timer.callback?.();
    }
  }

  /** Runs the Ops side by side to their ends. One that fails gives `undefined`. */
  runAll(ops) {
    const tasks = ops.map((op) => this.spawn(op));
    while (!tasks.every(({ isSettled }) => isSettled)) this.advance(10);
    return tasks.map((task) => {
      try {
        return task.unwrap();
      } catch (error) {
        if (error.code !== "NO_NODES") throw error;
        return undefined;
      }
    });
  }
}
