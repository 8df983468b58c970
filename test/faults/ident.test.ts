import { lookup, lookupSync } from "@pike/ident";
import { linePeer } from "../support/line-peer.js";
import { checkFaults } from "./check-faults.js";

checkFaults("a look-up", {
  startServer: () => linePeer("", [["(.*)", "$1 : USERID : UNIX : ann"]]),
  call: (mode, { host, ...options }) =>
    mode.pick(lookup, lookupSync)({ local: { host, port: 1 }, remote: { host, port: 2 } }, options),
  expected: { os: "UNIX", user: "ann" },
});
