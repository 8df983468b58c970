import { MemoryStore, serve } from "@pike/imap";
import { connect } from "@pike/net";
import assert from "node:assert/strict";

export const opening =
  "a LOGIN u {6+}\r\nsecret\r\nb EXAMINE INBOX\r\nc FETCH 1:* (ENVELOPE BODYSTRUCTURE BODY[1])\r\n";

export function start() {
  const store = new MemoryStore();
  store.addMessage("INBOX", { raw: "From: ada@example.com\nSubject: soak\n\nhello\n" });
  return serve({ onAuth: ({ password }) => (password === "secret" ? store : undefined) });
}

export async function converse(address) {
  const socket = await connect(address);
  await socket.write(`${opening}d IDLE\r\nDONE\r\ne LOGOUT\r\n`);
  const lines = [];
  for await (const line of socket.lines()) lines.push(line);
  assert.ok(lines.includes("hello") && lines.includes("d OK IDLE completed"));
  await socket.close();
}
