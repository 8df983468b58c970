import { createClient, formatRecord, parseZone, serve } from "@pike/dns";
import { readFileSync } from "node:fs";
import { describe, expect, onTestFinished, test } from "vitest";
import { EXAMPLE_ZONE, startBind } from "../peers/bind.mjs";
import { localhostCertificate } from "../support/certificate.mjs";
import { lacks, lacksVectors, vectorPath } from "../support/needs.mjs";
import { run } from "../support/process.mjs";

const EDGE_CASES = `${EXAMPLE_ZONE}
*.wild A 192.0.2.1
deep.empty.wild A 192.0.2.2
*.alias CNAME ns
chain CNAME x.wild
dangling CNAME nowhere
outside CNAME www.example.org.
referred CNAME www.child
child NS ns.child
child NS ns
child DS 1 8 2 ${"ab".repeat(32)}
ns.child A 192.0.2.53
ns.child AAAA 2001:db8::53
hidden.child TXT "below the cut"
moved DNAME wild
a\\.b\\000 TXT "\\255" ""
mail MX 10 ns
_x._tcp SRV 0 0 1 ns
${Array.from({ length: 60 }, (_, i) => `big A 10.0.0.${i}`).join("\n")}
`;

// BIND 9.18 refuses three records of dnspython's zone, and dig an NSEC3 whose owner is no hash.
const forBind = (text) => text.replace(/^(naptr02|nsec303|svcb05)\s.*/gm, "").replace(/^nsec30/gm, "0".repeat(31));
const vector = (path) => forBind(readFileSync(vectorPath("dns", path), "utf8"));

async function start(options) {
  const server = await serve(options);
  onTestFinished(() => server.close());
  return server;
}

async function startPeer(options) {
  const bind = await startBind(options);
  onTestFinished(bind.stop);
  return bind;
}

/** For each query, what dig shows of its reply: status, flags, and the sorted sections. */
async function dig(port, queries, ...options) {
  const input = queries
    .map((query) => `@127.0.0.1 -p ${port} +nocookie +noidnin +noidnout ${options.join(" ")} ${query}\n`)
    .join("");
  const { stdout } = await run("dig", ["-r", "-f", "-"], { input });
  const replies = stdout.split(";; ->>HEADER<<-").slice(1);
  expect(replies).toHaveLength(queries.length);
  return replies.map((text, i) => {
    const section = (name) =>
      new RegExp(`;; ${name} SECTION:\n(.*?)\n\n`, "s")
        .exec(text)?.[1]
        .replace(/[ \t]+/g, " ")
        .split("\n")
        .sort();
    const [status, flags] = [/status: (\w+)/, /;; flags: ([^;]*)/].map((pattern) => pattern.exec(text)[1]);
    const [question, answer, authority, additional] = ["QUESTION", "ANSWER", "AUTHORITY", "ADDITIONAL"].map(section);
    // What comes with an answer is each server's choice. What comes with a referral is not.
    return { query: queries[i], status, flags, question, answer, authority, glue: answer ? undefined : additional };
  });
}

async function transferWithDig(port, zone, ...options) {
  const { stdout } = await run("dig", ["-r", "@127.0.0.1", "-p", String(port), ...options, zone, "AXFR"]);
  expect(stdout).not.toMatch(/failed|bad packet|Couldn't verify|WARNING/);
  return stdout
    .split("\n")
    .filter((line) => /^[^;]/.test(line) && !/\sTSIG\s/.test(line))
    .sort();
}

async function compareWithBind(origin, text) {
  const records = parseZone(text, { origin });
  const [ours, bind] = [
    await start({ records, allowTransfer: ["127.0.0.0/8"] }),
    await startPeer({ keys: [], zones: { [origin]: text } }),
  ];
  const queries = new Set(["elsewhere.test A", `${origin} MAILB`]);
  for (const { name, type } of records) {
    const plain = name.replace("*", "star");
    const parent = plain.replace(/^(?:\\.|[^.])*\./, "");
    for (const query of [
      `${name} ${type}`,
      `${plain} A`,
      `${plain} DS`,
      `${plain} ANY`,
      `x.${plain} ${type}`,
      `${parent} TXT`,
    ]) {
      queries.add(`-q ${query.replace(" ", " -t ")}`);
    }
  }
  // ANY may be answered with any subset (RFC 8482), and in an unsigned zone BIND leaves out DNSSEC's types.
  for (const { name, type } of records)
    if (/^(?:DS|DNSKEY|RRSIG|NSEC.*)$/.test(type)) queries.delete(`-q ${name} -t ANY`);
  const [actual, expected] = await Promise.all([ours, bind].map(({ port }) => dig(port, [...queries])));
  expect(actual.filter((reply, i) => JSON.stringify(reply) !== JSON.stringify(expected[i]))).toEqual(
    expected.filter((reply, i) => JSON.stringify(reply) !== JSON.stringify(actual[i])),
  );
  expect(await transferWithDig(ours.port, origin)).toEqual(await transferWithDig(bind.port, origin));

  // BIND's wire form decodes to what its zone file parses to, and BIND reads what we print.
  using dns = createClient({ servers: [`127.0.0.1:${bind.port}`] });
  const printed = (list) => [...new Set(list.map(formatRecord))].sort();
  const withoutTtl = (list) => printed(list.map((record) => ({ ...record, ttl: 0 })));
  expect(withoutTtl(await dns.transfer(origin))).toEqual(withoutTtl(records));
  const reloaded = await startPeer({ keys: [], zones: { [origin]: `${records.map(formatRecord).join("\n")}\n` } });
  expect(await transferWithDig(reloaded.port, origin)).toEqual(await transferWithDig(bind.port, origin));
}

describe.skipIf(lacks("named", "bind9") || lacks("dig", "bind9-dnsutils"))("the server", { timeout: 60_000 }, () => {
  test.skipIf(lacksVectors("dns")).each([
    ["example", "dnspython/example.zone"],
    ["example", "ldns/simple.zone"],
    ["root-servers.net", "ldns/root-servers.net.zone"],
  ])("answers as BIND does for %s in %s", (origin, path) => compareWithBind(origin, vector(path)));

  test("answers as BIND does for wildcards, aliases and cuts", () => compareWithBind("edge.test", EDGE_CASES));

  test("truncates by the size that EDNS offers, and keeps the question's case", async () => {
    const { port } = await start({ records: parseZone(EDGE_CASES, { origin: "edge.test" }) });
    const sizes = ["+noedns +ignore", "+bufsize=600 +ignore", "+bufsize=1232 +ignore", "+noedns"];
    const replies = await dig(
      port,
      sizes.map((size) => `BiG.Edge.TEST A ${size}`),
    );
    expect(replies.map(({ flags, answer }) => [flags, answer?.length])).toEqual([
      ["qr aa tc rd", undefined],
      ["qr aa tc rd", undefined],
      ["qr aa rd", 60],
      ["qr aa rd", 60],
    ]);
    expect(replies[2]).toMatchObject({ question: [";BiG.Edge.TEST. IN A"] });
    expect((await dig(port, ["edge.test SOA +edns=1 +noednsnegotiation"]))[0].status).toBe("BADVERS");
  });

  test("speaks DoT", async () => {
    const { port } = await start({
      records: parseZone(EXAMPLE_ZONE, { origin: "a.test" }),
      tls: await localhostCertificate(),
    });
    expect((await dig(port, ["ns.a.test A"], "+tls"))[0].answer).toEqual(["ns.a.test. 60 IN A 127.0.0.1"]);
  });

  test("lets BIND transfer a large zone with TSIG", async () => {
    const hosts = Array.from({ length: 3000 }, (_, i) => `h${i} TXT "host ${i}"`).join("\n");
    const key = { name: "secondary", algorithm: "hmac-sha512", secret: btoa("the secondary's secret") };
    const records = parseZone(EDGE_CASES + hosts, { origin: "edge.test" });
    const { port } = await start({ records, keys: [key], allowTransfer: ["secondary"] });
    const config = `zone "edge.test" { type secondary; primaries { 127.0.0.1 port ${port} key secondary; }; };`;
    const bind = await startPeer({ zones: {}, keys: [key], config });
    await expect.poll(bind.output, { timeout: 20_000 }).toContain("transferred serial 1: TSIG 'secondary'");
    const signed = await transferWithDig(port, "edge.test", "-y", `${key.algorithm}:${key.name}:${key.secret}`);
    expect(signed).toHaveLength(records.length + 1);
    expect(await transferWithDig(bind.port, "edge.test")).toEqual(signed);
  });
});
