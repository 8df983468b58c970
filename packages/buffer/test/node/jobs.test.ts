import { JobQueue } from "@pike/buffer/node/internal";
import { describe, expect, test } from "vitest";
import { failureOf, modes } from "../../../../test/support/modes.js";

const source = `require("node:module").createRequire(${JSON.stringify(import.meta.url)})("@pike/buffer/node/internal").serveJobs(({ bytes }) => {
  if (bytes[0] === 0) process.exit(1);
  if (bytes[0] === 1) throw new RangeError("bad job");
  return { bytes: bytes.map((byte) => 2 * byte) };
});`;

async function take(queue) {
  const steps = queue.take();
  for (let step = steps.next(); ; step = steps.next()) {
    if (step.done) return step.value.bytes[0];
    await step.value;
  }
}

describe.each(modes)("$name", (mode) => {
  const createQueue = (threads) => new JobQueue(source, threads, mode.pick("async", "sync"));

  test("replies come in order", async () => {
    const queue = createQueue(2);
    for (const byte of [2, 3, 4]) queue.add({ bytes: Uint8Array.of(byte) });
    expect([await take(queue), await take(queue), await take(queue)]).toEqual([4, 6, 8]);
  });

  test.each([
    [0, /worker thread exited/],
    [1, /bad job/],
  ])("job %i fails, and the next one works", async (byte, message) => {
    const queue = createQueue(1);
    queue.add({ bytes: Uint8Array.of(byte) });
    expect((await failureOf(() => take(queue))).message).toMatch(message);
    queue.add({ bytes: Uint8Array.of(5) });
    expect(await take(queue)).toBe(10);
  });
});
