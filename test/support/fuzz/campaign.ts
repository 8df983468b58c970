import { PikeError } from "@pike/core";
import { getHeapStatistics } from "node:v8";
import { Mutator } from "./mutator.js";

const PUMP_EVERY = 300;
const PUMPED_BYTES = 32_768;
const GROWTH = 8;
/** Between linear time, where the growth in time is `GROWTH`, and quadratic, where it is its square. */
const MAX_TIME_GROWTH = 28;
const MAX_MS_FOR_AN_INPUT = 2000;
const MAX_BYTES_FOR_AN_INPUT = 128 * 2 ** 20;
const MAX_KEPT = 2000;
const MAX_KEPT_LENGTH = 4096;

export const cpuMs = () => {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
};
const memory = () => {
  const { used_heap_size, external_memory } = getHeapStatistics();
  return used_heap_size + external_memory;
};
const kindOf = (error) =>
  `${error?.name}: ${String(error?.message)
    .replace(/["'\d\n][^]*/, "")
    .slice(0, 50)}`;

/** Damages samples, keeps the inputs that reach a new outcome or are still valid, and damages those again. */
export class Campaign {
  inputs = 0;
  accepted = 0;
  /** The shortest input for each kind of fault. */
  faults = new Map();
  #parser;
  #mutator;
  #kept;
  #refusals = new Set();

  /** Time and memory are measured only with `measures`, which a quick test leaves off so that it cannot flake. */
  constructor(parser, seed, measures) {
    this.#parser = parser;
    this.#mutator = new Mutator(seed, parser.words);
    this.#kept = [...parser.samples];
    this.measures = measures;
  }

  async step() {
    const mutator = this.#mutator;
    const source = () => mutator.pick(mutator.below(2) ? this.#parser.samples : this.#kept);
    const input = mutator.damage(source(), source());
    if (++this.inputs % PUMP_EVERY === 0) return this.#tryPumped(mutator.pump(input));
    const { error, isRefusal, ms } = await this.#run(input);
    if (ms > MAX_MS_FOR_AN_INPUT) this.#report("slow", input, `${ms} ms`);
    if (!error) this.accepted++;
    else if (!isRefusal) return;
    const isNew = error && this.#refusals.size < MAX_KEPT / 2 && !this.#refusals.has(kindOf(error));
    if (isNew) this.#refusals.add(kindOf(error));
    if ((isNew || (!error && mutator.below(16) === 0)) && input.length <= MAX_KEPT_LENGTH) {
      this.#kept[this.#kept.length < MAX_KEPT ? this.#kept.length : mutator.below(MAX_KEPT)] = input;
    }
  }

  async #tryPumped(grow) {
    const time = async (size) => (await this.#run(grow(size))).ms;
    if ((await time(PUMPED_BYTES)) < 10) return;
    // Noise only ever adds time, so the least of several tries is the truest.
    const least = async (size) => Math.min(await time(size), await time(size), await time(size));
    const small = await time(PUMPED_BYTES / GROWTH);
    if ((await time(PUMPED_BYTES)) < Math.max(10, small * GROWTH * 1.5) || this.faults.has("not linear")) return;
    const [before, after] = [await least(PUMPED_BYTES / 2), await least((PUMPED_BYTES / 2) * GROWTH)];
    if (after < 200 || after < before * MAX_TIME_GROWTH) return;
    // Outgrowing the caches or the young heap is one step in the time, which a further doubling does not repeat.
    if ((await least(PUMPED_BYTES * GROWTH)) > 3 * after) {
      this.#report("not linear", grow(100), `${before} ms, then ${after} ms for ${GROWTH} times the length`);
    }
  }

  async #run(input) {
    const bytes = Buffer.from(input, "latin1");
    const [startMs, startBytes] = this.measures ? [cpuMs(), memory()] : [];
    let error;
    try {
      const result = this.#parser.parse(bytes);
      if (result instanceof Promise) await result;
    } catch (thrown) {
      error = thrown;
    }
    const isRefusal = error instanceof PikeError || (error !== undefined && this.#parser.isRefusal?.(error));
    if (error && !isRefusal) this.#report(kindOf(error), input, error.stack);
    if (!this.measures) return { error, isRefusal, ms: 0 };
    const grown = memory() - startBytes;
    if (grown > MAX_BYTES_FOR_AN_INPUT + 1000 * input.length) this.#report("greedy", input, `${grown} bytes`);
    return { error, isRefusal, ms: cpuMs() - startMs };
  }

  #report(kind, input, detail) {
    if (input.length < (this.faults.get(kind)?.length ?? Infinity)) {
      this.faults.set(kind, {
        length: input.length,
        text: `${kind}\n${JSON.stringify(input.slice(0, 1500))}\n${detail}`,
      });
    }
  }
}
