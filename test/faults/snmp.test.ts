import { createClient, createClientSync, textOf } from "@pike/snmp";
import { inThread } from "../support/thread.mjs";
import { checkFaults } from "./check-faults.js";

const secret = (protocol) => ({ protocol, password: "a password" });
const user = { name: "u", auth: secret("sha256"), privacy: secret("aes128") };

const startServer = () =>
  inThread(async (require, user) => {
    const agent = await require("@pike/snmp").serve({ communities: { read: ["public"] }, users: [user] });
    agent.register("sysName.0", { type: "OctetString", get: () => "router" });
    return { port: agent.port };
  }, user);

for (const security of [{ version: "2c" }, { version: "3", user }]) {
  checkFaults(`a get in version ${security.version}`, {
    transport: "udp",
    startServer,
    async call(mode, options) {
      using snmp = mode.pick(createClient, createClientSync)({ ...options, ...security });
      return (await snmp.get(["sysName.0"])).map((varbind) => varbind.type === "OctetString" && textOf(varbind));
    },
    expected: ["router"],
    detectsCorruption: security.version === "3",
  });
}
