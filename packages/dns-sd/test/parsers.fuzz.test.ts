import { encodeMessage } from "@pike/dns";
import { asyncBackend } from "@pike/net/internal";
import { equal, ok } from "node:assert/strict";
import { testParser } from "../../../test/support/fuzz/index.js";
import { Querier } from "../src/client/querier.js";
import { Answerer } from "../src/server/answerer.js";
import { Description } from "../src/server/description.js";
import { compareProposals, decodePacket } from "../src/wire/records.js";
import { BROWSE_NAME, TYPE } from "./network.js";

const local = { host: "192.0.2.1", port: 5353 };
const link = {
  zone: "net0",
  addresses: [local.host],
  local,
  send: (message) => ok(decodePacket(encodeMessage(message))),
};
const records = new Description({ name: "Demo", type: TYPE, port: 80, txt: { a: 1 } }).recordsOn(link);

testParser("mDNS packets", {
  samples: [
    { type: "response", answers: records },
    { questions: records, authorities: records },
  ].map((message) => encodeMessage(message)),
  parse(bytes) {
    const message = decodePacket(bytes);
    if (!message) return;
    new Querier(asyncBackend, { type: TYPE, name: BROWSE_NAME, isInstance: false }, 100).onMessage(
      message,
      local,
      link,
    );
    const answerer = new Answerer(asyncBackend, link);
    answerer.setRecords(records);
    answerer.onQuery(message, { ...local, port: 9 });
    answerer.onResponse(message.answers);
    answerer.setRecords([]);
    const [ours, theirs] = [records, message.authorities];
    equal(Math.sign(compareProposals(ours, theirs)) + Math.sign(compareProposals(theirs, ours)), 0);
    // The querier's timers need a turn of the event loop.
    return new Promise(setImmediate);
  },
});
