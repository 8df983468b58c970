import { connect, connectSync } from "@pike/telnet";
import { inThread } from "../support/thread.mjs";
import { checkFaults } from "./check-faults.js";

checkFaults("negotiation, a prompt and an answer", {
  startServer: () =>
    inThread(async (require) => {
      const { port } = await require("@pike/telnet").serve({ lineEditing: "client" }, async (session) => {
        await session.writeLine(`hi ${await session.readLine({ prompt: "> " })}`);
      });
      return { port };
    }),
  async call(mode, options) {
    const client = await mode.pick(connect, connectSync)(options);
    try {
      await client.waitFor("> ");
      await client.writeLine("ada");
      return (await client.waitFor("\r\n")).before;
    } finally {
      client.destroy();
    }
  },
  expected: "hi ada",
});
