import { connect, connectSync } from "@pike/irc";
import { linePeer } from "../support/line-peer.js";
import { checkFaults } from "./check-faults.js";

checkFaults("registering and joining", {
  startServer: () =>
    linePeer("", [
      ["USER", "001 a\n422 a"],
      ["JOIN", ":a JOIN #c\n353 a = #c :a b\n366 a #c"],
      ["QUIT", null],
    ]),
  async call(mode, options) {
    const client = await mode.pick(connect, connectSync)({ ...options, nick: "a" });
    try {
      return [...(await client.joinChannel("#c")).members.keys()].map((person) => person.nick);
    } finally {
      await client.close();
    }
  },
  expected: ["a", "b"],
});
