import { createClient, createClientSync } from "@pike/lpd";
import { spooler } from "../../packages/lpd/test/support.js";
import { scriptedPeer } from "../support/scripted-peer.js";
import { checkFaults } from "./check-faults.js";

checkFaults("a job", {
  startServer: () => scriptedPeer(spooler),
  call: async (mode, options) =>
    Object.keys(await mode.pick(createClient, createClientSync)(options).sendJob("q", "text")),
  expected: ["number"],
});
