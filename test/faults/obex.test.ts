import { toText } from "@pike/buffer";
import { connect, connectSync } from "@pike/obex";
import { inThread } from "../support/thread.mjs";
import { checkFaults } from "./check-faults.js";

checkFaults("a get of two packets", {
  startServer: () =>
    inThread(async (require) => {
      const { port } = await require("@pike/net").serve({ onError() {} }, async (socket) => {
        for (const reply of ["a00007100000ff", "90000748000461", "a0000749000462", "a00003"]) {
          await socket.readExactly((await socket.readExactly(3))[2] - 3);
          await socket.write(Buffer.from(reply, "hex"));
        }
      });
      return { port };
    }),
  async call(mode, options) {
    const client = await mode.pick(connect, connectSync)(options);
    try {
      return toText((await client.get("a")).body);
    } finally {
      await client.close();
    }
  },
  expected: "ab",
});
