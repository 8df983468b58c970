import { concatBytes, fromHex } from "@pike/buffer";
import { createClient, decodeMessage, encodeMessage, parseRecord, parseZone, serve } from "@pike/dns";
import { connect, openUdp } from "@pike/net";
import fc from "fast-check";
import { createHmac } from "node:crypto";
import { expect, onTestFinished, test, vi } from "vitest";
import { localhostCertificate } from "../../../test/support/certificate.mjs";
import { failureOf } from "../../../test/support/modes.js";
import { ZONE } from "./peers.js";

const records = parseZone(ZONE);
const questions = [{ name: "ns.test", type: "A" }];

async function start(options, scheme = "udp", clientOptions = {}) {
  const server = await serve(options);
  // A retry after a pause of the machine would reach a handler twice.
  const servers = [`${scheme}://127.0.0.1:${server.port}`];
  const dns = createClient({ servers, attempts: 1, attemptTimeout: 20_000, ...clientOptions });
  const udp = await openUdp({ host: "127.0.0.1" });
  onTestFinished(() => Promise.all([dns.close(), udp.close(), server.close({ timeout: 100 })]));
  async function exchange(...datagrams) {
    for (const bytes of datagrams) await udp.send(bytes, server);
    return decodeMessage((await udp.receive()).bytes);
  }
  return { server, dns, exchange };
}

test("a malformed query gets FORMERR, and a response or a scrap gets nothing", async () => {
  const { exchange } = await start({ records });
  expect(await exchange(fromHex("0007 0100 0001 0000 0000 0000 c00c"))).toMatchObject({ id: 7, rcode: "FORMERR" });
  for (const list of [[], [...questions, ...questions]])
    expect((await exchange(encodeMessage({ questions: list }))).rcode).toBe("FORMERR");
  expect((await exchange(encodeMessage({ opcode: "UPDATE", questions }))).rcode).toBe("NOTIMP");
  const ignored = [
    encodeMessage({ type: "response", questions }),
    fromHex("0007 8000 0001 0000 0000 0000"),
    fromHex("00"),
  ];
  expect((await exchange(...ignored, encodeMessage({ id: 9, questions }))).id).toBe(9);
});

test("every damaged query gets a reply that can be read", async () => {
  const { exchange } = await start({ records, allowTransfer: ["127.0.0.1"] });
  await fc.assert(
    fc.asyncProperty(fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 3 }), async (changes) => {
      const bytes = encodeMessage({ questions, edns: { options: [{ type: "COOKIE", data: new Uint8Array(8) }] } });
      for (const [at, byte] of changes) bytes[at % bytes.length] = byte;
      bytes[2] &= 0x7f;
      expect((await exchange(bytes)).rcode).not.toBe("SERVFAIL");
    }),
  );
});

test("records can be replaced, and bad ones leave the old in place", async () => {
  const { server, dns } = await start({ records });
  for (let i = 0; i < 2; i++) expect((await dns.query("ns.test")).answers[0].data).toBe("127.0.0.1");
  server.setRecords([records[0], parseRecord("ns.test A 192.0.2.8")]);
  for (const [line, reason] of [
    ["ns.test CNAME a.test", "both CNAME and"],
    ["a.other A 192.0.2.1", "outside every zone"],
    ["test SOA a b 2 2 2 2 2", "more than one SOA"],
    ["a.test CH TXT x", "no CH TXT"],
  ]) {
    expect(() => server.setRecords([...records, parseRecord(line)])).toThrow(reason);
  }
  expect(await dns.hostToIps("ns.test")).toEqual(["192.0.2.8"]);
});

test("records with no SOA are served for their own names", async () => {
  const { dns } = await start({
    records: [{ name: "a.test", type: "A", data: "192.0.2.1" }, parseRecord("*.b.test TXT b")],
  });
  expect([await dns.hostToIps("a.test"), await dns.getTxt("x.b.test")]).toEqual([["192.0.2.1"], ["b"]]);
  expect((await dns.query("c.test")).rcode).toBe("REFUSED");
});

test("a parent and its child zone are served side by side", async () => {
  const child = parseZone("@ SOA ns admin 5 1 1 1 1\n@ NS ns\nns A 192.0.2.53\n@ DS 1 8 2 ab\n@ TXT x", {
    origin: "kid.test",
  });
  const { dns } = await start({ records: [...records, ...child], allowTransfer: () => true });
  expect((await dns.query("x.kid.test")).authorities[0].name).toBe("kid.test");
  expect(await dns.getRecords("kid.test", "DS")).toHaveLength(1);
  const inParent = (await dns.transfer("test")).filter(({ name }) => name.endsWith("kid.test"));
  expect(inParent.map(({ type }) => type).sort()).toEqual(["A", "DS", "NS"]);
});

test.each(["udp", "tcp"])("over %s, onQuery answers or passes, and its failure fails one query", async (transport) => {
  const onError = vi.fn();
  const results = {
    "now.test": (peer) => ({ answers: [{ name: "now.test", type: "TXT", data: peer.transport }] }),
    "later.test": async () => ({ rcode: "NXDOMAIN" }),
    "throws.test": () => JSON.parse("{"),
    "rejects.test": async () => JSON.parse("{"),
    "bad.test": () => ({ answers: [{ name: "a", type: "A", data: "x" }] }),
    "ns.test": () => undefined,
  };
  const { dns } = await start(
    { records, onError, onQuery: (query, peer) => results[query.questions[0].name](peer) },
    transport,
  );
  const replies = await dns.queryAll(Object.keys(results).map((name) => ({ name, type: "A" })));
  expect(replies.map(({ rcode }) => rcode)).toEqual([
    "NOERROR",
    "NXDOMAIN",
    "SERVFAIL",
    "SERVFAIL",
    "SERVFAIL",
    "NOERROR",
  ]);
  expect(onError).toHaveBeenCalledTimes(3);
  expect(await dns.getTxt("now.test")).toEqual([transport]);
});

test.each(["udp", "tcp"])("over %s, pending handlers are bounded, and close lets them finish", async (transport) => {
  let release;
  const { server, dns } = await start(
    { maxPendingQueries: 1, onQuery: () => new Promise((resolve) => (release = resolve)) },
    transport,
  );
  const first = dns.query("a.test");
  await expect.poll(() => release).toBeDefined();
  expect((await dns.query("b.test")).rcode).toBe("SERVFAIL");
  const closed = server.close();
  release({});
  expect((await first).rcode).toBe("NOERROR");
  await closed;
});

test.each([
  [undefined, false],
  [["127.0.0.2", "10.0.0.0/8", "127.0.0.2/31", "::/0"], false],
  [async () => true, false],
  [["k"], false],
  [["127.0.0.0/31"], true],
  [(peer, zone) => peer.host === "127.0.0.1" && zone === "test", true],
])("allowTransfer %j lets us in: %s", async (allowTransfer, isAllowed) => {
  const { dns } = await start({ records, allowTransfer, keys: [{ name: "k", secret: "AAAA" }] });
  for (const call of [dns.transfer("test"), dns.transferChanges("test", 0).then((result) => result.records)].map(
    (each) => each.catch((error) => error),
  )) {
    expect(await call).toMatchObject(isAllowed ? { length: records.length } : { code: "REFUSED" });
  }
});

test("TSIG admits the right key only, at the right time only", async () => {
  const key = { name: "K", secret: "AAAA" };
  const { dns } = await start({ records, keys: [key], allowTransfer: ["k"] });
  expect(await dns.transferChanges("test", 1, { tsig: key })).toEqual({ serial: 1, changes: [] });
  const reason = async (tsig) => (await failureOf(() => dns.transfer("test", { tsig }))).peerCode;
  expect([await reason({ ...key, secret: "AAAB" }), await reason({ ...key, name: "j" })]).toEqual(["BADSIG", "BADKEY"]);
  const clock = vi.spyOn(Date, "now").mockReturnValueOnce(Date.now() - 600_000);
  onTestFinished(() => clock.mockRestore());
  expect(await reason(key)).toBe("BADTIME");
});

test("FORMERR for a bad OPT record has one, and so is not taken for a lack of EDNS", async () => {
  const { exchange } = await start({ records });
  // An option that overruns the record, and an owner that is not the root.
  for (const opt of ["00 0029 04d0 00000000 0004 000a 0008", "016100 0029 04d0 00000000 0000"]) {
    const reply = await exchange(fromHex(`0007 0000 0001 0000 0000 0001 00 0001 0001 ${opt}`));
    expect(reply).toMatchObject({ rcode: "FORMERR", edns: { version: 0 } });
  }
});

test("TSIG's errors are those of RFC 8945", async () => {
  const { exchange } = await start({ records, keys: [{ name: "k", secret: "AAAA" }] });
  const query = encodeMessage({ questions });
  const hmac = (...parts) => createHmac("sha256", new Uint8Array(3)).update(concatBytes(parts)).digest();
  const variables = ({ timeSigned, fudge, error, otherData }) => {
    const hex = (number, bytes) => number.toString(16).padStart(2 * bytes, "0");
    const numbers = hex(timeSigned, 6) + hex(fudge, 2) + hex(error, 2) + hex(otherData.length, 2);
    return concatBytes([Buffer.from("\x01k\0\0\xff\0\0\0\0\x0bhmac-sha256\0", "latin1"), fromHex(numbers), otherData]);
  };
  async function ask({ macBytes = 32, age = 0, ...fields }) {
    const timeSigned = Math.floor(Date.now() / 1000) - age;
    const data = { algorithm: "hmac-sha256", timeSigned, fudge: 99, originalId: 0, error: 0, otherData: fromHex("") };
    const mac = Buffer.concat([hmac(query, variables(data))], macBytes);
    const additionals = [{ name: "k", type: "TSIG", class: "ANY", data: { ...data, mac }, ...fields }];
    const reply = await exchange(encodeMessage({ questions, additionals }));
    const theirs = reply.additionals[0]?.data;
    const unsigned = encodeMessage({ ...reply, additionals: [] });
    const isSigned = theirs && hmac(Uint8Array.of(0, macBytes), mac, unsigned, variables(theirs)).equals(theirs.mac);
    return { rcode: reply.rcode, ...theirs, isSigned };
  }
  expect(await ask({})).toMatchObject({ rcode: "NOERROR", error: 0, isSigned: true });
  expect(await ask({ age: 200 })).toMatchObject({ rcode: "NOTAUTH", error: 18, fudge: 99, isSigned: true });
  expect(await ask({ macBytes: 16 })).toMatchObject({ rcode: "NOTAUTH", error: 22, isSigned: true });
  for (const fault of [{ macBytes: 0 }, { macBytes: 15 }, { macBytes: 33 }, { class: "IN" }, { ttl: 1 }])
    expect(await ask(fault)).toEqual({ rcode: "FORMERR" });
});

test("serves DoT, whose queries are padded", async () => {
  const tls = await localhostCertificate();
  const onQuery = vi.fn();
  const { dns } = await start({ records, tls, onQuery }, "tls", { tls: { ca: tls.cert } });
  expect(await dns.hostToIps("ns.test")).toEqual(["127.0.0.1"]);
  expect(encodeMessage(onQuery.mock.calls[0][0])).toHaveLength(128);
});

test("answers pipelined queries after a half-close, and drops a client that stalls", async () => {
  const patient = await start({ records, onQuery: async () => undefined });
  const hasty = await start({ records, idleTimeout: 1000 });
  const query = encodeMessage({ questions });
  const [socket, stalled] = await Promise.all(
    [patient, hasty].map(({ server }) => connect({ host: server.host, port: server.port })),
  );
  await stalled.write(Uint8Array.of(0, 30, 1));
  await socket.write(
    concatBytes(
      Array(300)
        .fill([Uint8Array.of(0, query.length), query])
        .flat(),
    ),
  );
  await socket.end();
  for (let i = 0; i < 300; i++)
    expect(decodeMessage(await socket.readExactly((await socket.readExactly(2))[1])).answers).toHaveLength(1);
  expect([await socket.read(), await stalled.read()]).toEqual([null, null]);
  await Promise.all([socket.close(), stalled.close()]);
});

test("bad options reject", async () => {
  for (const options of [
    {},
    { records: ZONE },
    { records, allowTransfer: ["10.0.0.0/33"] },
    { records, allowTransfer: ["nokey"] },
  ]) {
    await expect(serve(options)).rejects.toThrow(TypeError);
  }
});
