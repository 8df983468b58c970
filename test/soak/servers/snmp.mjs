import { createClient, serve } from "@pike/snmp";
import assert from "node:assert/strict";

const secret = (protocol) => ({ protocol, password: "a password" });
const user = { name: "u", auth: secret("sha256"), privacy: secret("aes128"), access: "write" };

export const transports = ["udp"];
// A GETBULK of 127 repetitions from 1.3, in the community "public".
export const opening = [...Buffer.from("301f02010104067075626c6963a51202010102010002017f3007300506012b0500", "hex")];

export async function start() {
  const agent = await serve({ communities: { read: ["public"] }, users: [user] });
  agent.register("sysName.0", { type: "OctetString", get: async () => "soak", set() {} });
  agent.registerTable("ifTable", {
    rows: () => [1, 2, 3],
    indexOf: (row) => row,
    columns: { ifIndex: { type: "Integer", get: (row) => row } },
  });
  return agent;
}

export async function converse({ host, port }) {
  const snmp = createClient({ host, port, user });
  await snmp.set([{ oid: "sysName.0", type: "OctetString", value: "soak" }]);
  assert.equal((await snmp.table("ifTable")).length, 3);
  snmp.close();
}
