import { createClient, createClientSync } from "@pike/dns";
import { inThread } from "../support/thread.mjs";
import { checkFaults } from "./check-faults.js";

const startServer = () =>
  inThread(async (require) => {
    const { parseZone, serve } = require("@pike/dns");
    const records = parseZone("@ 60 SOA ns admin 1 1 1 1 1\n@ MX 1 mail", { origin: "test" });
    const { port } = await serve({ records, allowTransfer: ["127.0.0.1"] });
    return { port };
  });

const calling = (scheme, dialogue) =>
  async function call(mode, { host, port, timeout }) {
    using dns = mode.pick(createClient, createClientSync)({ servers: [`${scheme}://${host}:${port}`], timeout });
    return await dialogue(dns);
  };

for (const transport of ["udp", "tcp"]) {
  const call = calling(transport, (dns) => dns.getMx("test"));
  checkFaults(`a look-up over ${transport}`, { transport, startServer, call, expected: ["mail.test"] });
}

checkFaults("a transfer", {
  startServer,
  call: calling("tcp", async (dns) => (await dns.transfer("test")).map(({ type }) => type)),
  expected: ["SOA", "MX"],
});
