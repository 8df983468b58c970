import { createClient, createClientSync, serve, textOf } from "@pike/snmp";

export const title = "snmp: a device's name, over version 3";

const user = {
  name: "monitor",
  auth: { protocol: "sha256", password: "auth secret" },
  privacy: { protocol: "aes128", password: "privacy secret" },
};

export async function startServers() {
  const agent = await serve({ users: [user] });
  agent.register("sysName.0", { type: "OctetString", get: () => "core-switch" });
  return { host: agent.host, port: agent.port };
}

export function blocking({ host, port }) {
  const snmp = createClientSync({ host, port, user });
  const [name] = snmp.get(["sysName.0"]);
  console.log(`${name.oid} is ${textOf(name)}`);
  snmp.close();
}

export async function awaiting({ host, port }) {
  const snmp = createClient({ host, port, user });
  const [name] = await snmp.get(["sysName.0"]);
  console.log(`${name.oid} is ${textOf(name)}`);
  snmp.close();
}
