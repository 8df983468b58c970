import { toText } from "@pike/buffer";
import { connect, connectSync } from "@pike/net";
import { inThread } from "../support/thread.mjs";
import { checkFaults } from "./check-faults.js";

checkFaults("a reply and a block", {
  startServer: () =>
    inThread(async (require) => {
      const { port } = await require("@pike/net").serve({}, async (socket) => {
        await socket.writeReply(200, "two\nlines");
        await socket.writeDotBlock(await socket.readDotBlock());
      });
      return { port };
    }),
  async call(mode, options) {
    const socket = await mode.pick(connect, connectSync)(options);
    try {
      const { lines } = await socket.readReply();
      await socket.writeDotBlock("a\n.b\n");
      return [...lines, toText(await socket.readDotBlock())];
    } finally {
      socket.destroy();
    }
  },
  expected: ["two", "lines", "a\r\n.b\r\n"],
});
