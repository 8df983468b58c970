import { createSession, createSessionSync } from "@pike/http";
import { inThread } from "../support/thread.mjs";
import { checkFaults } from "./check-faults.js";

for (const httpVersion of ["1.1", "2"]) {
  checkFaults(`a streamed echo over HTTP/${httpVersion}`, {
    async startServer() {
      const server = await inThread(async (require) => {
        const { port, close } = await require("@pike/http/server").serve({}, async (request) => ({
          body: [await request.text(), "!"],
        }));
        return { port, close };
      });
      // Closed first, since Node aborts if a thread is ended while node:http2 is reading in it.
      return { port: server.port, stop: () => server.close({ timeout: 0 }).then(server.stop) };
    },
    async call(mode, { host, port, timeout }) {
      const session = mode.pick(createSession, createSessionSync)({ httpVersion, timeout });
      try {
        return (await session.postUrl(`http://${host}:${port}/`, { body: "hello" })).text();
      } finally {
        session.close();
      }
    },
    expected: "hello!",
  });
}
