import { PikeError } from "@pike/core";
import { deepStrictEqual } from "node:assert";
import { expect, test } from "vitest";
import { Campaign, cpuMs } from "./campaign.js";

const seconds = Number(process.env.PIKE_FUZZ_SECONDS ?? 0);
const seed = Number(process.env.PIKE_SEED ?? 1);

/**
 * Tests that no damage to `samples` (strings of one character a byte, or bytes) makes `parse(buffer)` throw anything but
 * a PikeError, or an error that passes `isRefusal`. `words` are pieces of syntax worth inserting. `parse` may assert.
 */
export function testParser(name, { samples, quickInputs = 400, ...parser }) {
  test(`${name}: a value or a refusal for any input`, async () => {
    const texts = samples.map((sample) => (typeof sample === "string" ? sample : latin1(sample)));
    for (const text of texts) await parser.parse(Buffer.from(text, "latin1"));

    const campaign = new Campaign({ ...parser, samples: texts }, seed, seconds > 0);
    const [end, startMs] = [performance.now() + seconds * 1000, cpuMs()];
    while (seconds > 0 ? performance.now() < end : campaign.inputs < quickInputs) await campaign.step();
    if (seconds > 0) {
      const cpu = Math.round((cpuMs() - startMs) / 1000);
      process.stdout.write(`${name}: ${campaign.inputs} inputs, ${campaign.accepted} accepted, ${cpu} s of CPU\n`);
    }
    if (campaign.faults.size > 0) expect.fail([...campaign.faults.values()].map(({ text }) => text).join("\n\n"));
  });
}

export const latin1 = (bytes) => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("latin1");

/** The value of `parse()`, or the PikeError that it throws. */
export function valueOrRefusal(parse) {
  try {
    return parse();
  } catch (error) {
    if (!(error instanceof PikeError)) throw error;
    return error;
  }
}

/** Gives `input` to every parser, and throws a refusal only if all refuse. */
export function anyOf(input, ...parsers) {
  const outcomes = parsers.map((parse) => valueOrRefusal(() => parse(input)));
  if (outcomes.every((outcome) => outcome instanceof PikeError)) throw outcomes[input.length % outcomes.length];
}

/** Calls `read(chunks)` with `bytes` whole and in small pieces, and asserts that both end alike. */
export function inAnyChunks(bytes, read) {
  const size = 1 + (((bytes.at(-1) ?? 0) + bytes.length) % 9);
  const pieces = [];
  for (let at = 0; at < bytes.length; at += size) pieces.push(bytes.subarray(at, at + size));
  const outcomes = [[bytes], pieces].map((chunks) => valueOrRefusal(() => read(chunks)));
  deepStrictEqual(...outcomes.map((outcome) => (outcome instanceof PikeError ? outcome.code : outcome)));
  if (outcomes[0] instanceof PikeError) throw outcomes[0];
  return outcomes[0];
}
