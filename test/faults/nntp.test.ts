import { connect, connectSync } from "@pike/nntp";
import { linePeer } from "../support/line-peer.js";
import { checkFaults } from "./check-faults.js";

checkFaults("an article", {
  startServer: () =>
    linePeer("200 hi", [
      ["CAPABILITIES", "101\nREADER\n."],
      ["ARTICLE", "220 1 <a@b>\nA: b\n\n..c\n."],
    ]),
  async call(mode, options) {
    const news = await mode.pick(connect, connectSync)(options);
    try {
      return Buffer.from((await news.article(1)).raw).toString();
    } finally {
      await news.close();
    }
  },
  expected: "A: b\r\n\r\n.c\r\n",
});
