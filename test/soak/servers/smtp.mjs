import { sendMail, serve } from "@pike/smtp";
import assert from "node:assert/strict";
import { finished } from "node:stream/promises";

export const opening =
  "EHLO c.test\r\nMAIL FROM:<a@x.test>\r\nRCPT TO:<b@x.test>\r\nDATA\r\nSubject: x\r\n\r\nbody\r\n.\r\n";

export function start() {
  return serve({ domains: ["x.test"], onMessageStream: ({ body }) => finished(body.resume()) });
}

export async function converse({ host, port }) {
  const { accepted } = await sendMail(`smtp://${host}:${port}`, { from: "a@x.test", to: "b@x.test", text: "Hello" });
  assert.equal(accepted.length, 1);
}
