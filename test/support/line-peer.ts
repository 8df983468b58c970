import { scriptedPeer } from "./scripted-peer.js";

/**
 * A scripted server for a line-based protocol, in another thread. Each line is answered by the first of `rules`, pairs
 * of a pattern's source and a reply, that matches: `$1` is filled in, LF becomes CRLF, and `null` hangs up.
 * Both directions have one character a byte. `heard()` gives the lines so far.
 */
export async function linePeer(greeting, rules) {
  const peer = await scriptedPeer(
    (socket, { require, state, data }) => {
      const say = (text) => text && socket.write(`${text}\n`.replaceAll("\n", "\r\n"), "latin1");
      say(data.greeting);
      const lines = require("node:readline").createInterface({
        input: socket.setEncoding("latin1"),
        crlfDelay: Infinity,
      });
      lines.on("error", () => {});
      lines.on("line", (line) => {
        (state.heard ??= []).push(line);
        const [pattern, reply] = data.rules.find(([pattern]) => new RegExp(`^${pattern}`).test(line)) ?? [];
        if (reply === null) socket.end();
        else if (reply) say(line.replace(new RegExp(`^${pattern}.*`), reply));
      });
    },
    { greeting, rules },
  );
  return { ...peer, heard: async () => (await peer.state()).heard ?? [] };
}
