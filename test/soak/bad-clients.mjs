import { randomBytes, randomInt } from "node:crypto";
import { createSocket } from "node:dgram";
import { connect } from "node:net";
import { setTimeout as delay } from "node:timers/promises";

const ENDLESS_LINE = Buffer.alloc(2_000_000, "a");

const mutated = (bytes) => bytes.map((byte) => (randomInt(8) === 0 ? randomInt(256) : byte));

// Of every 100 clients, the first few abuse, the next 30 drip, and the rest connect and say nothing.
const ABUSES = [
  (socket) => socket.write(randomBytes(4096)),
  (socket, opening) => socket.write(mutated(opening)),
  (socket, opening) => socket.write(opening, () => socket.resetAndDestroy()),
  (socket, opening) => socket.write(Buffer.concat([opening.subarray(0, opening.length >> 1), ENDLESS_LINE])),
  // Asks again and again, and never reads an answer.
  (socket, opening) => socket.pause().write(Buffer.concat(Array(2000).fill(opening))),
];

async function drip(socket, opening) {
  for (const byte of opening) if (socket.writable) await delay(200, socket.write(Buffer.of(byte)), { ref: false });
}

/** Plays bad client number `index` for one connection, which lasts a second or a few. */
export async function misbehave(index, { opening, transports = ["tcp"] }, address, signal) {
  const bytes = Buffer.from(opening);
  const role = index % 100;
  const isUdp = transports[Math.floor(index / 100) % transports.length] === "udp";
  const socket = (isUdp ? createSocket("udp4").bind(0, address.host) : connect(address).resume()).on("error", () => {});
  if (isUdp) socket.send([randomBytes(randomInt(1400)), mutated(bytes), bytes][index % 3], address.port, address.host);
  else socket.once("connect", () => (ABUSES[role] ?? (role < 35 ? drip : () => {}))(socket, bytes));
  const lifetime = role < ABUSES.length || isUdp ? 1000 : randomInt(2000, 5000);
  for (let lived = 0; lived < lifetime && !signal.aborted; lived += 250) await delay(250);
  if (isUdp) socket.close();
  else socket.destroy();
}
