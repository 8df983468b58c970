import { encodeMessage } from "@pike/dns";
import { announce, resolve } from "@pike/dns-sd";
import assert from "node:assert/strict";

const type = "_soak._tcp";

export const transports = ["udp"];
export const opening = [...encodeMessage({ questions: [{ name: `${type}.local`, type: "PTR" }] })];

// With `unicast` the responder listens on loopback, and sends no multicast.
export async function start() {
  const announcement = await announce({ name: "Soak", type, port: 80, txt: { version: 0 }, unicast: {} });
  let version = 0;
  setInterval(() => announcement.updateTxt({ version: ++version }), 20);
  return announcement.address;
}

export async function converse(unicast) {
  const { port, addresses, txt } = await resolve("Soak", type, { unicast, timeout: 30_000 });
  assert.deepEqual([port, addresses], [80, ["127.0.0.1"]]);
  assert.match(txt.version, /^\d+$/);
}
