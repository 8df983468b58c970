import { createSession, createSessionSync } from "@pike/http";
import { inThread } from "../support/thread.mjs";
import { checkFaults } from "./check-faults.js";

for (const httpVersion of ["1.1", "2"]) {
  checkFaults(`a streamed echo over HTTP/${httpVersion}`, {
    startServer: () =>
      inThread(async (require) => {
        const { port } = await require("@pike/http/server").serve({}, async (request) => ({
          body: [await request.text(), "!"],
        }));
        return { port };
      }),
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
