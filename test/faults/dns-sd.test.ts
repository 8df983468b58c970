import { browse, browseSync, resolve, resolveSync } from "@pike/dns-sd";
import { inThread } from "../support/thread.mjs";
import { checkFaults } from "./check-faults.js";

// With `unicast` the same querier talks to one address on loopback, where the proxy can stand.
const service = { name: "Demo", type: "_demo._tcp", port: 80, txt: { path: "/" } };
const expected = { ...service, addresses: ["127.0.0.1"] };
const summary = ({ name, type, port, txt, addresses }) => ({ name, type, port, txt, addresses });

const startServer = () =>
  inThread(async (require, service) => {
    const { address } = await require("@pike/dns-sd").announce({ ...service, unicast: {} });
    return { port: address.port };
  }, service);

checkFaults("resolving", {
  transport: "udp",
  startServer,
  call: async (mode, { timeout, ...unicast }) =>
    summary(await mode.pick(resolve, resolveSync)(service.name, service.type, { unicast, timeout })),
  expected,
});

checkFaults("browsing", {
  transport: "udp",
  startServer,
  async call(mode, { timeout, ...unicast }) {
    for await (const event of mode.pick(browse, browseSync)(service.type, { unicast, timeout }))
      return summary(event.service);
  },
  expected,
});
