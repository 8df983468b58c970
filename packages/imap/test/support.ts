import { toText } from "@pike/buffer";
import { MemoryStore, serve } from "@pike/imap";
import { connect } from "@pike/net";
import { onTestFinished } from "vitest";

export const note = (subject, body = "text") => `Subject: ${subject}\r\n\r\n${body}\r\n`;

/** A server whose INBOX has `messages`, and `open()` for clients that speak raw IMAP. */
export async function start({ messages = [], store = new MemoryStore(), ...options } = {}) {
  for (const message of messages) store.addMessage("INBOX", typeof message === "string" ? { raw: message } : message);
  const errors = [];
  const onAuth = ({ password }) => (password === "secret" ? store : undefined);
  const server = await serve({ onAuth, onError: (error) => errors.push(error), ...options });
  onTestFinished(() => server.close({ timeout: 100 }));

  async function open(commands = ["LOGIN u secret", "SELECT INBOX"]) {
    const socket = await connect({ host: server.host, port: server.port });
    onTestFinished(() => socket.destroy());
    async function next() {
      const parts = await socket.readWithLiterals();
      return parts?.map((part) => (typeof part === "string" ? part : `«${toText(part)}»`)).join("") ?? null;
    }
    /** The responses up to the tagged one, with literals in «». */
    async function send(command) {
      await socket.write(`t ${command}\r\n`);
      const lines = [];
      for (let line; (line = await next()) !== null;) if (lines.push(line) && line.startsWith("t ")) break;
      return lines;
    }
    const client = {
      socket,
      next,
      send,
      greeting: await next(),
      status: async (command) => (await send(command)).at(-1).slice(2),
      /** The untagged responses of a command that must succeed. */
      async ok(command) {
        const lines = await send(command);
        if (!lines.pop().startsWith("t OK")) throw new Error(`${command} failed`);
        return lines;
      },
    };
    for (const command of commands) await client.ok(command);
    return client;
  }
  return { server, store, errors, open };
}

/** Only the required methods, each of which answers later, as a database would. */
export function slowView(store, overrides = {}) {
  const names = Object.getOwnPropertyNames(MemoryStore.prototype).filter(
    (name) => !/constructor|watch|Subscri/.test(name),
  );
  const later =
    (name) =>
    async (...args) => {
      await new Promise(setImmediate);
      return store[name](...args);
    };
  return { ...Object.fromEntries(names.map((name) => [name, later(name)])), ...overrides };
}
