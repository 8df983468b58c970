import { peakMemoryOf, rate } from "./harness/bench.mjs";
import { jobs } from "./scale-jobs.mjs";

export const method = `Each job runs on a large input and on one ten times as large, and its speed is counted in items of input. Linear
growth gives about 1×, or somewhat less once the input outgrows the caches; quadratic growth would give 0.1×. Memory is the
peak of a process that runs all the jobs, less that of one that only imports them.`;

const memoryAt = (factor) =>
  peakMemoryOf(`import { jobs } from "./bench/scale-jobs.mjs";
    if (${factor}) for (const [size, prepare] of Object.values(jobs)) prepare(${factor} * size)();`);

export default async function (bench) {
  for (const [title, [size, prepare]] of Object.entries(jobs)) {
    const speedAt = (count) => rate(prepare(count), { ms: 60, scale: count });
    await bench.compare(title, {
      unit: "items/s",
      ours: speedAt(10 * size),
      rivals: { "a tenth": speedAt(size) },
      rounds: 3,
    });
  }
  const idle = await memoryAt(0);
  await bench.compare("Memory for each tenth of the input", {
    unit: "MB",
    ours: async () => ((await memoryAt(10)) - idle) / 10,
    rivals: { "a tenth": async () => (await memoryAt(1)) - idle },
    lowerIsBetter: true,
    rounds: 1,
    warmUp: false,
  });
}
