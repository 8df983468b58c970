import { createClient, encodeMessage, parseZone, serve } from "@pike/dns";
import assert from "node:assert/strict";

const query = encodeMessage({ questions: [{ name: "ns.test", type: "A" }] });

export const transports = ["tcp", "udp"];
export const opening = [0, query.length, ...query];

export function start() {
  const records = parseZone("@ 60 SOA ns admin 1 1 1 1 1\n@ NS ns\nns A 127.0.0.1", { origin: "test" });
  return serve({ records, allowTransfer: ["127.0.0.1"] });
}

export async function converse({ host, port }) {
  const dns = createClient({ servers: [`${host}:${port}`] });
  assert.deepEqual(await dns.hostToIps("ns.test"), ["127.0.0.1"]);
  assert.equal((await dns.transfer("test")).length, 3);
  dns.close();
}
