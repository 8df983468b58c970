import { MemoryStore, serve } from "@pike/imap";
import { connect, connectSync } from "@pike/net";

export const title = "imap: a mailbox served from memory";

const COMMANDS = "a LOGIN ada secret\r\nb SELECT INBOX\r\nc FETCH 1 BODYSTRUCTURE\r\nd LOGOUT\r\n";

export async function startServers() {
  const store = new MemoryStore();
  store.addMessage("INBOX", { raw: "Subject: Hello\n\nA first message.\n" });
  const { host, port } = await serve({ onAuth: ({ password }) => (password === "secret" ? store : undefined) });
  return { host, port };
}

export function blocking(address) {
  const socket = connectSync(address);
  socket.write(COMMANDS);
  for (const line of socket.lines()) if (line.startsWith("* 1 FETCH")) console.log(line);
  socket.close();
}

export async function awaiting(address) {
  const socket = await connect(address);
  await socket.write(COMMANDS);
  for await (const line of socket.lines()) if (line.startsWith("* 1 FETCH")) console.log(line);
  await socket.close();
}
