import { PikeError } from "@pike/core";
import { createClient } from "@pike/lpd";
import { serve } from "@pike/net";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { describeJob } from "../src/wire/commands.js";

test("no name adds a line to the control file, or makes one too long", () => {
  fc.assert(
    fc.property(fc.string({ unit: "binary", minLength: 1, maxLength: 120, size: "max" }), (name) => {
      const write = () => Buffer.from(describeJob(1, "h", "u", { name }).control).toString();
      if (/[\0-\x1f\x7f]/.test(name)) return void expect(write).toThrow(TypeError);
      const lines = write().split("\n");
      if (name.trim() === "") return void expect(lines).toHaveLength(5);
      expect(lines.map((line) => line.slice(0, 1)).join("")).toBe("HPJlUN");
      expect(name.trimStart().startsWith(lines[2].slice(1))).toBe(true);
      expect(Buffer.byteLength(lines[2])).toBeLessThanOrEqual(100);
    }),
  );
});

test("no white space follows a line's letter", () => {
  expect(Buffer.from(describeJob(1, "h", "u", { name: "  a b" }).control).toString()).toMatch(/\nJa b\n.*\nNa b\n$/s);
});

test("only five zeros confirm a job, and any other answer is a PikeError", async () => {
  let answer;
  const server = await serve({ onError() {} }, async (socket) => {
    await socket.write(Buffer.from(answer, "latin1"));
    await socket.end();
    while (await socket.read());
  });
  onTestFinished(() => server.close());
  const answers = fc
    .tuple(fc.nat(6), fc.string({ unit: "binary-ascii" }))
    .map(([zeros, rest]) => "\0".repeat(zeros) + rest);
  const client = createClient({ host: server.host, port: server.port });
  await fc.assert(
    fc.asyncProperty(answers, async (text) => {
      answer = text;
      const outcome = await client.sendJob("q", "a").catch((error) => error);
      if (text.startsWith("\0\0\0\0\0")) expect(outcome).toEqual({ number: expect.any(Number) });
      else expect(outcome).toBeInstanceOf(PikeError);
    }),
  );
});
