import { serve, serveNotifications, textOf } from "@pike/snmp";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { runTool, userArgs, userNamed, users } from "../peers/snmpd.mjs";
import { lacks } from "../support/needs.mjs";

const ROOT = ".1.3.6.1.4.1.99";
const strong = userNamed("sha256-aes128");
const [V1, V2] = ["-v1", "-v2c"].map((version) => [version, "-c", "private"]);
const SAMPLES = [
  ["Integer", -2147483648, "INTEGER: -2147483648"],
  ["OctetString", "text", 'STRING: "text"'],
  ["ObjectIdentifier", "1.3.4294967295", "OID: .1.3.4294967295"],
  ["IpAddress", "192.0.2.1", "IpAddress: 192.0.2.1"],
  ["Counter32", 4294967295, "Counter32: 4294967295"],
  ["Gauge32", 128, "Gauge32: 128"],
  ["TimeTicks", 100, "Timeticks: (100) 0:00:01.00"],
  ["Counter64", 2n ** 64n - 1n, "Counter64: 18446744073709551615"],
  ["OpaqueFloat", 100, "Opaque: Float: 100.000000"],
  ["OctetString", Uint8Array.of(0, 255), "Hex-STRING: 00 FF"],
];
const LINES = SAMPLES.map(([, , text], i) => `${ROOT}.1.${i + 1}.0 = ${text}`);

describe.skipIf(lacks("snmpget", "snmp"))("net-snmp's tools", () => {
  let agent;
  let name = "";
  async function tool(command, options, ...args) {
    const { stdout, stderr } = await runTool(command, [...options, "-t", "5", `127.0.0.1:${agent.port}`, ...args]);
    return (stdout + stderr.replace(/^Created directory.*\n/gm, "")).trim();
  }

  beforeAll(async () => {
    agent = await serve({
      communities: { read: ["public"], write: ["private"] },
      users: users.map((user) => ({ ...user, access: "write" })),
    });
    for (const [i, [type, value]] of [...SAMPLES.entries()].reverse()) {
      agent.register(`${ROOT}.1.${i + 1}.0`, { type, get: async () => value });
    }
    agent.registerTable(`${ROOT}.2`, {
      rows: () => Array.from({ length: 400 }, (_, i) => 400 - i),
      indexOf: (row) => row,
      columns: { 1: { type: "Integer", get: (row) => row } },
    });
    agent.register(`${ROOT}.3.0`, { type: "OctetString", get: () => name, set: (value) => (name = textOf(value)) });
    agent.register(`${ROOT}.3.0`, { type: "Integer", get: () => 7 }, { context: "vlan-7" });
  });
  afterAll(() => agent?.close());

  test("walk every type, in every version", async () => {
    expect((await tool("snmpwalk", V1, `${ROOT}.1`)).split("\n")).toEqual(
      LINES.filter((line) => !/Counter64/.test(line)),
    );
    for (const options of [V2, userArgs(strong)]) {
      for (const command of ["snmpwalk", "snmpbulkwalk"]) {
        expect((await tool(command, options, `${ROOT}.1`)).split("\n").map((line) => line.trim())).toEqual(LINES);
      }
      const rows = await tool("snmpbulkwalk", [...options, "-Cr1000", "-Oqv"], `${ROOT}.2`);
      expect(rows.split("\n").map(Number)).toEqual(Array.from({ length: 400 }, (_, i) => i + 1));
    }
  });

  test.each([["v1", V1], ["v2c", V2], ...users.map((user) => [user.name, userArgs(user)])])(
    "set and get as %s",
    async (who, options) => {
      await tool("snmpset", options, `${ROOT}.3.0`, "s", who);
      expect(await tool("snmpget", options, `${ROOT}.3.0`)).toBe(`${ROOT}.3.0 = STRING: "${who}"`);
    },
  );

  test.each([
    ["snmpget", V2, [`${ROOT}.3.1`], "No Such Instance"],
    ["snmpget", V2, [`${ROOT}.9.0`], "No Such Object"],
    ["snmpgetnext", V2, [`${ROOT}.9`], "No more variables"],
    ["snmpget", V1, [`${ROOT}.1.8.0`], "noSuchName"],
    ["snmpset", V2, [`${ROOT}.3.0`, "i", "1"], "wrongType"],
    ["snmpset", V1, [`${ROOT}.3.0`, "i", "1"], "badValue"],
    ["snmpset", V2, [`${ROOT}.1.1.0`, "i", "1"], "notWritable"],
    ["snmpset", ["-v2c", "-c", "public"], [`${ROOT}.3.0`, "s", "x"], "noAccess"],
    ["snmpget", [...userArgs(strong), "-n", "vlan-7"], [`${ROOT}.3.0`], "INTEGER: 7"],
    ["snmpget", [...userArgs(strong), "-n", "other"], [`${ROOT}.3.0`], "context"],
    ["snmpget", userArgs({ ...strong, name: "nobody" }), [ROOT], "Unknown user name"],
    ["snmpget", userArgs({ ...strong, privacy: undefined }), [ROOT], "authorizationError"],
    ["snmpget", [...userArgs(strong), "-A", "not the one"], [ROOT], "Authentication failure"],
    ["snmpget", [...userArgs(strong), "-X", "not the one"], [ROOT], "Decryption error"],
  ])("%s is told: %$", async (command, options, args, expected) => {
    expect(await tool(command, options, ...args)).toContain(expected);
  });

  test("notify the receiver", { timeout: 60_000 }, async () => {
    const seen = [];
    await using receiver = await serveNotifications({
      communities: ["private"],
      users,
      onNotification: (each) => seen.push(each),
    });
    async function send(command, options, ...args) {
      const { status, stderr } = await runTool(command, [
        ...options,
        ...["-t", "10"],
        `127.0.0.1:${receiver.port}`,
        ...args,
        `${ROOT}.1`,
        "i",
        "5",
      ]);
      expect(status, stderr).toBe(0);
      await expect.poll(() => seen.length, { interval: 2, timeout: 5000 }).toBe(1);
      expect(seen[0]).toMatchObject({ uptime: 42, varbinds: [{ type: "Integer", value: 5 }] });
      return seen.pop();
    }
    expect(await send("snmptrap", V1, ROOT, "192.0.2.1", "6", "7", "42")).toMatchObject({
      trapOid: "1.3.6.1.4.1.99.0.7",
      v1: { agentAddress: "192.0.2.1", genericTrap: 6, specificTrap: 7 },
    });
    expect((await send("snmptrap", V1, ROOT, "192.0.2.1", "2", "0", "42")).trapOid).toBe("1.3.6.1.6.3.1.1.5.3");
    for (const user of [undefined, ...users]) {
      const options = user ? userArgs(user) : V2;
      const expected = { trapOid: "1.3.6.1.4.1.99", ...(user ? { user: user.name } : { community: "private" }) };
      const trap = await send("snmptrap", [...options, "-e", "0x8000000001020304"], "42", ROOT);
      expect(trap).toMatchObject({ ...expected, kind: "trap" });
      expect(await send("snmpinform", options, "42", ROOT)).toMatchObject({ ...expected, kind: "inform" });
    }
  });
});
