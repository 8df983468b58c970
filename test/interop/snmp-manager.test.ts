import * as snmp from "@pike/snmp";
import { networkInterfaces } from "node:os";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { freePorts } from "../peers/launch.mjs";
import { runTool, startSnmpd, startSnmptrapd, userNamed, users } from "../peers/snmpd.mjs";
import { collect, failureOf, modes } from "../support/modes.js";
import { lacks } from "../support/needs.mjs";

const ipv6 = Object.values(networkInterfaces()).some((list) => list.some(({ address }) => address === "::1"));
const strong = userNamed("sha256-aes128");
const oidsOf = (varbinds) => varbinds.map(({ oid }) => oid);

describe.skipIf(lacks("snmpd", "snmpd") || lacks("snmpwalk", "snmp"))("against snmpd", () => {
  let peer;
  beforeAll(async () => void (peer = await startSnmpd({ ipv6 })));
  afterAll(() => peer?.stop());

  describe.each(modes)("$name", (mode) => {
    function open(options) {
      const client = mode.pick(
        snmp.createClient,
        snmp.createClientSync,
      )({ host: peer.host, port: peer.port, ...options });
      onTestFinished(() => client.close());
      return client;
    }

    test.each([{ version: "1" }, { version: "2c" }, { version: "3", user: strong }])(
      "version $version",
      async (options) => {
        const client = open({ ...options, community: "private" });
        const [descr, id, uptime] = await client.get(["sysDescr.0", ".1.3.6.1.2.1.1.2.0", "SNMPv2-MIB::sysUpTime.0"]);
        expect([snmp.textOf(descr), id.value, uptime.type]).toEqual([
          "A test agent",
          "1.3.6.1.4.1.8072.3.2.10",
          "TimeTicks",
        ]);
        expect(await client.getNext(["sysDescr.0"])).toEqual([id]);
        await client.set([{ oid: "sysLocation.0", type: "OctetString", value: `Rüm ${options.version}` }]);
        expect((await client.walk("sysLocation.0")).map(snmp.textOf)).toEqual([`Rüm ${options.version}`]);

        const { stdout } = await runTool("snmpwalk", [
          "-v2c",
          "-c",
          "public",
          `127.0.0.1:${peer.port}`,
          "1.3.6.1.2.1.1",
        ]);
        const expected = stdout.match(/(?<=^\.)[\d.]+/gm);
        expect(oidsOf(await client.walk("system", { maxRepetitions: 7 }))).toEqual(expected);
        expect(oidsOf(await collect(client.iterate("system")))).toEqual(expected);
        expect(await client.walk("2.9")).toEqual([]);

        const refused = await failureOf(() =>
          client.set([
            { oid: "sysLocation.0", type: "OctetString", value: "x" },
            { oid: "sysUpTime.0", type: "TimeTicks", value: 1 },
          ]),
        );
        expect(refused).toMatchObject({
          code: options.version === "1" ? "NO_SUCH_NAME" : "NOT_WRITABLE",
          oid: uptime.oid,
        });
        expect(refused.message).toContain(`${refused.status} at ${uptime.oid}`);
      },
    );

    test("exceptions, GETBULK, tables and floats", async () => {
      const client = open();
      const missing = [...(await client.get(["sysDescr.1", "1.3.6.1.99"])), ...(await client.getNext(["2.9"]))];
      expect(missing.map(({ type }) => type)).toEqual(["noSuchInstance", "noSuchObject", "endOfMibView"]);
      const bulk = await client.getBulk(["sysDescr", "sysContact"], { nonRepeaters: 1, maxRepetitions: 2 });
      expect(bulk.map(({ oid }) => snmp.formatOid(oid))).toEqual(["sysDescr.0", "sysContact.0", "sysName.0"]);
      const [lo] = await client.table("ifTable", { columns: ["ifDescr", 3, "ifHCInOctets"] });
      expect(lo).toMatchObject({
        index: [1],
        cells: { 3: { value: 24 }, ifHCInOctets: { value: expect.any(BigInt) } },
      });
      expect(snmp.textOf((await client.table("ifTable"))[0].cells.ifDescr)).toBe("lo");
      const addresses = await client.table("1.3.6.1.2.1.4.20", { index: ["ipAddress"] });
      expect(addresses.find(({ index }) => index[0] === "127.0.0.1").cells[3].value).toBe("255.0.0.0");
      const known = await client.table("1.3.6.1.6.3.15.1.2.2", { index: ["bytes", "string"], columns: [3] });
      expect(known.map(({ index }) => index[1])).toEqual(expect.arrayContaining(users.map(({ name }) => name)));
      expect((await client.get(["1.3.6.1.4.1.2021.10.1.6.1"]))[0].type).toBe("OpaqueFloat");
    });

    test.runIf(ipv6)("IPv6", async () => {
      expect((await open({ host: "::1" }).get(["sysDescr.0"])).map(snmp.textOf)).toEqual(["A test agent"]);
    });

    test("every algorithm, and failing hosts, in one poll", async () => {
      const [closed] = await freePorts(1);
      const hosts = [
        { host: `127.0.0.1:${closed}`, timeout: 100 },
        { host: "localhost", version: "1" },
        ...users.map((user) => ({ host: peer.host, user })),
      ];
      using poller = mode.pick(snmp.createPoller, snmp.createPollerSync)({ hosts, port: peer.port });
      const [silent, ...rest] = await poller.get(["sysDescr.0"]);
      expect(silent).toMatchObject({ port: closed, error: { code: "TIMEOUT" } });
      expect(rest.map(({ value, error }) => error ?? snmp.textOf(value[0]))).toEqual(rest.map(() => "A test agent"));
    });

    test.each([
      ["unknown user", "UNKNOWN_USER", { name: "nobody" }],
      ["wrong password", "WRONG_PASSWORD", { auth: { protocol: "sha256", password: "not the one" } }],
      ["wrong privacy key", "WRONG_PRIVACY_KEY", { privacy: { protocol: "aes128", password: "not the one" } }],
      ["authorizationError", "AUTHORIZATION_ERROR", { privacy: undefined }],
    ])("says %s", async (words, code, change) => {
      // Only a wrong privacy key is told by silence, and so at the timeout.
      const timing = code === "WRONG_PRIVACY_KEY" && { timeout: 2500, retries: 25 };
      const error = await failureOf(() => open({ user: { ...strong, ...change }, ...timing }).get(["sysDescr.0"]));
      expect(error).toMatchObject({ code, message: expect.stringContaining(words) });
    });

    test("follows an agent that is restarted", async () => {
      const first = await startSnmpd({ only: [strong] });
      onTestFinished(first.stop);
      const client = open({ port: first.port, user: strong });
      const before = await client.get(["1.3.6.1.6.3.10.2.1.1.0"]);
      await first.stop();
      expect(await failureOf(() => client.get(["sysDescr.0"]))).toMatchObject({ code: "ECONNREFUSED" });
      onTestFinished((await startSnmpd({ port: first.port, only: [strong] })).stop);
      expect(await client.get(["1.3.6.1.6.3.10.2.1.1.0"])).not.toEqual(before);
    });
  });
});

describe.skipIf(lacks("snmptrapd", "snmptrapd"))("against snmptrapd", () => {
  test.each(modes)("traps and informs, $name", async (mode) => {
    const engineId = "8000000001020304";
    const peer = await startSnmptrapd(engineId);
    onTestFinished(peer.stop);
    const logged = (text) => expect.poll(peer.output, { interval: 5, timeout: 5000 }).toContain(text);
    for (const options of [{ version: "1" }, { version: "2c" }, ...users.map((user) => ({ user, engineId }))]) {
      using notifier = mode.pick(
        snmp.createNotifier,
        snmp.createNotifierSync,
      )({ host: peer.host, port: peer.port, ...options });
      for (const kind of options.version === "1" ? ["trap"] : ["trap", "inform"]) {
        const value = `${kind} by ${options.version ?? options.user.name}`;
        await notifier[kind]("1.3.6.1.4.1.99.0.7", [{ oid: "sysName.0", type: "OctetString", value }]);
        await logged(`.1.3.6.1.2.1.1.5.0 = STRING: "${value}"`);
      }
    }
    await logged("|.1.3.6.1.4.1.99|6|.7|");
    await logged(".1.3.6.1.6.3.1.1.4.1.0 = OID: .1.3.6.1.4.1.99.0.7");
  });
});
