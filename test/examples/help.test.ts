import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { examples, runExample } from "./example.js";

const programs = readdirSync(examples).filter((name) => name.endsWith(".mjs"));

test.each(programs)("%s explains itself, and refuses an unknown option", async (name) => {
  const [help, mistake] = await Promise.all([runExample(name, ["--help"]), runExample(name, ["--no-such-option"])]);
  expect(help).toMatchObject({ status: 0, stdout: expect.stringMatching(/^Usage: /) });
  expect(mistake).toMatchObject({ status: 2, stderr: expect.stringContaining("--help") });
});
