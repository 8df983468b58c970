import * as ssl from "@pike/ssl";
import { onTestFinished } from "vitest";
import { inThread } from "../../../test/support/thread.mjs";

export const root = ssl.createCertificateSync({ names: ["Test Root"], isCa: true });
export const intermediate = ssl.createCertificateSync({ names: ["Test Intermediate"], isCa: true, issuer: root });
export const issue = (options = {}) =>
  ssl.createCertificateSync({ names: ["localhost", "127.0.0.1"], issuer: root, ...options });
export const localhost = issue();

/** Our server in another thread. It tells each client what it saw of the handshake, and ends cleanly. */
export async function reportingServer(options) {
  const server = await inThread(async (require, options) => {
    const { Context, serve, inspectCertificate } = require("@pike/ssl");
    const context = new Context(options);
    const errors = [];
    const { port } = await serve({ tls: context, onError: (error) => errors.push(error.code) }, (socket) => {
      const { peerChain, ...info } = socket.tls;
      return socket.writeLine(
        JSON.stringify({ ...info, client: peerChain[0] && inspectCertificate(peerChain[0]).names[0] }),
      );
    });
    return { port, errors: () => errors, update: (changes) => void context.update(changes) };
  }, options);
  onTestFinished(server.stop);
  return server;
}

/** Connects to a `reportingServer`, and gives both sides' view. */
export async function visit(connect, { port }, tls) {
  const socket = await connect({ host: "127.0.0.1", port, tls });
  try {
    const line = await socket.readLine();
    if (line === null) throw new Error("The server said nothing");
    // Tickets may come after the data.
    await socket.read();
    return {
      ...socket.tls,
      server: JSON.parse(line),
      shown: socket.tls.peerChain[0] && ssl.inspectCertificate(socket.tls.peerChain[0]),
    };
  } finally {
    await socket.close();
  }
}
