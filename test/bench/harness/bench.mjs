import { runScript } from "../../support/process.mjs";

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** What a `<name>.bench.mjs` is handed. Each measurement becomes one row of its table. */
export class Bench {
  rows = [];
  #cleanUps = [];
  #only;

  constructor(only = "") {
    this.#only = only;
  }

  /** Stops `peer` when the benchmark ends. */
  use(peer) {
    this.#cleanUps.unshift(() => peer.stop());
    return peer;
  }

  async cleanUp() {
    for (const cleanUp of this.#cleanUps) await cleanUp();
  }

  /**
   * Measures `ours` and each of `rivals` (name to function) in turn, round after round, so that drift hits all alike.
   * Each function returns one figure in `unit`. The medians count, and the ratio is to the best rival: over 1 is better.
   */
  async compare(title, { unit, ours, rivals, target, lowerIsBetter = false, rounds = 5, warmUp = true }) {
    if (!title.includes(this.#only)) return;
    const contenders = [["ours", ours], ...Object.entries(rivals)].map(([name, measure]) => ({
      name,
      measure,
      all: [],
    }));
    for (let round = warmUp ? -1 : 0; round < rounds; round++) {
      for (const { measure, all } of contenders) {
        const figure = await measure();
        if (round >= 0) all.push(figure);
      }
    }
    const [{ value }, ...others] = contenders.map(({ name, all }) => ({ name, value: median(all) }));
    const ratio = Math.min(...others.map((rival) => (lowerIsBetter ? rival.value / value : value / rival.value)));
    const goal = target && { text: `${target}×`, isMet: ratio >= target };
    this.rows.push({ title, unit, value, rivals: others, ratio, goal });
  }

  /** Measures one figure with no rival, such as peak memory, which should stay below `under`. */
  async figure(title, { unit, measure, under }) {
    if (!title.includes(this.#only)) return;
    const value = await measure();
    const goal = under && { text: `under ${under} ${unit}`, isMet: value < under };
    this.rows.push({ title, unit, value, rivals: [], goal });
  }
}

/** A contender that calls `step` for `ms` and gives steps a second, times `scale`. Only a promise is awaited. */
export function rate(step, { ms = 300, scale = 1 } = {}) {
  return async () => {
    const start = performance.now();
    let count = 0;
    let elapsed = 0;
    // Batches grow, so that reading the clock does not weigh on a fast step.
    for (let batch = 1; elapsed < ms; batch = Math.ceil(count / 8)) {
      for (let i = 0; i < batch; i++) {
        const result = step();
        if (result instanceof Promise) await result;
      }
      count += batch;
      elapsed = performance.now() - start;
    }
    return (count * scale * 1000) / elapsed;
  };
}

/** The time that `job` takes, in ms. */
export async function timeOf(job) {
  const start = performance.now();
  await job();
  return performance.now() - start;
}

/** Runs the text of an ES module in a new process, and gives its peak resident memory in MB. */
export async function peakMemoryOf(source) {
  // Not maxRSS, which on Linux starts from the size of the parent process.
  const report = `process.on("exit", () => {
    const status = process.getBuiltinModule("node:fs").readFileSync("/proc/self/status", "utf8");
    console.log("peak", /VmHWM:\\s*(\\d+)/.exec(status)[1]);
  });`;
  const { stdout } = await runScript(`${report}\n${source}`, { timeout: 600_000 });
  return (Number(/^peak (\d+)$/m.exec(stdout)[1]) * 1024) / 1e6;
}
