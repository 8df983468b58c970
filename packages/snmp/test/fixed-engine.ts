import { toBytes } from "@pike/buffer";
import crypto from "node:crypto";
import { vi } from "vitest";
import { Security } from "../src/server/security.js";
import { encodeUsmMessage } from "../src/wire/message.js";
import { nextSalt } from "../src/wire/privacy.js";
import { UsmUser } from "../src/wire/usm.js";

// The engine's ID, its time and the first salt are all fixed, so that a seed repeats a run.
const secret = (protocol) => ({ protocol, password: "a password" });
const user = { name: "u", auth: secret("sha512"), privacy: secret("des") };
const security = new Security(
  { engineId: "8000000001020304" },
  { communities: ["c"], users: [user], takesTraps: true },
);
const time = 100_000;
Object.defineProperty(security.clock, "time", { value: time });
const randomFill = vi.spyOn(crypto, "randomFillSync").mockImplementation((bytes) => bytes);
nextSalt();
randomFill.mockRestore();

const { engineId } = security;
const keys = new UsmUser(user).keysFor(engineId);

/** What an agent with the community `c` and one user makes of a datagram. */
export const admit = (bytes) => security.admit(bytes, { host: "127.0.0.1", port: 1 });

/** A version 3 message from that user. */
export function usmMessage(level, pdu) {
  const header = { id: pdu.id, level, isReportable: true, engineId, boots: 1, time, userName: toBytes("u") };
  return encodeUsmMessage(header, { contextEngineId: engineId, context: toBytes(""), pdu }, keys);
}
