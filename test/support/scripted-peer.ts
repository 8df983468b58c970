import { onTestFinished } from "vitest";
import { inThread } from "./thread.mjs";

/**
 * A plain Node server in another thread, for one test. `onSocket(socket, { require, state, data })` is sent as text.
 * `state()` reads what it noted, and `openSockets()` counts the connections that the client has not closed.
 */
export async function scriptedPeer(onSocket, data = {}) {
  const peer = await inThread(
    async (require, source, data) => {
      const state = {};
      const sockets = new Set();
      const server = require("node:net").createServer({ allowHalfOpen: true, noDelay: true }, (socket) => {
        sockets.add(socket);
        for (const event of ["error", "end", "close"]) socket.on(event, () => sockets.delete(socket));
        (0, eval)(`(${source})`)(socket, { require, state, data });
      });
      await new Promise((resolve) => server.listen(data.path ?? { host: "127.0.0.1", port: 0 }, resolve));
      return { port: server.address().port, state: () => state, openSockets: () => sockets.size };
    },
    String(onSocket),
    data,
  );
  onTestFinished(peer.stop);
  return { ...peer, address: { host: "127.0.0.1", port: peer.port } };
}

export const echo = (socket) => socket.pipe(socket);

/** Sends `data.text` and ends. With `data.drip` it goes a byte at a time. */
export const recite = async (socket, { data }) => {
  socket.resume();
  if (!data.drip) return socket.end(data.text, "latin1");
  for (const character of data.text) {
    socket.write(character, "latin1");
    await new Promise((resolve) => setTimeout(resolve, data.drip));
  }
  socket.end();
};
