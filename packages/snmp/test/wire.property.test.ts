import { toBytes } from "@pike/buffer";
import fc from "fast-check";
import { expect, test } from "vitest";
import { OidList } from "../src/server/oid-list.js";
import { encodeCommunityMessage } from "../src/wire/message.js";
import { compareOids } from "../src/wire/oid.js";
import { createPdu } from "../src/wire/pdu.js";
import { toTrapV1Pdu } from "../src/wire/traps.js";
import { admit, usmMessage } from "./fixed-engine.js";

const arcs = fc.array(fc.oneof(fc.nat(12), fc.nat(2 ** 31 - 1)), { maxLength: 6 });
const oid = arcs.map((list) => [1, 3, ...list].join("."));
const varbinds = fc.array(
  fc.oneof(
    ...Object.entries({
      Integer: fc.integer(),
      OctetString: fc.uint8Array({ maxLength: 300, size: "max" }),
      ObjectIdentifier: oid,
      IpAddress: fc.ipV4(),
      Counter32: fc.integer().map((n) => n >>> 0),
      Counter64: fc.bigInt(0n, 2n ** 64n - 1n),
      OpaqueDouble: fc.double(),
      endOfMibView: fc.constant(null),
    }).map(([type, value]) => fc.record({ oid, type: fc.constant(type), value })),
  ),
  { maxLength: 4 },
);

const message = fc.tuple(varbinds, fc.constantFrom("1", "2c", 0, 1, 3)).map(([list, kind]) => {
  const pdu = { ...createPdu("set", list), id: 2 ** 31 - 1 };
  if (kind === "1") {
    const trap = toTrapV1Pdu({ trapOid: "1.3.6.0.1", uptime: 1, varbinds: list }, "10.0.0.1");
    return { list, bytes: encodeCommunityMessage(kind, toBytes("c"), trap) };
  }
  if (kind === "2c") return { list, bytes: encodeCommunityMessage(kind, toBytes("c"), pdu) };
  return { list, bytes: usmMessage(kind, pdu) };
});

test("messages are read as they were written, and a reply keeps within its overhead", () => {
  fc.assert(
    fc.property(message, ({ list, bytes }) => {
      const incoming = admit(bytes);
      expect(incoming.pdu.varbinds).toEqual(list);
      const reply = incoming.seal(createPdu("response", [new Uint8Array(1001)], 18, 300));
      expect(reply.length).toBeLessThanOrEqual(1001 + incoming.overhead);
    }),
  );
});

test("OIDs are ordered by their arcs", () => {
  const padded = (text) => text.replace(/\d+/g, (arc) => arc.padStart(10, "0"));
  fc.assert(
    fc.property(oid, oid, (a, b) => {
      expect(Math.sign(compareOids(a, b))).toBe(a === b ? 0 : padded(a) < padded(b) ? -1 : 1);
    }),
  );
});

test("a long list stays in order as it grows and shrinks", () => {
  const list = new OidList();
  for (let i = 0; i < 5000; i++) list.set({ oid: `1.3.${(i * 7919) % 5000}` });
  for (let i = 1000; i < 4000; i++) list.delete(`1.3.${i}`);
  const found = [];
  for (let item = list.after("1.3"); item; item = list.after(item.oid)) found.push(item.oid);
  expect(found).toEqual(Array.from({ length: 2000 }, (_, i) => `1.3.${i < 1000 ? i : i + 3000}`));
  expect(list.floor("1.3.2500")).toEqual({ oid: "1.3.999" });
});
