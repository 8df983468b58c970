import { parseZone, serve } from "@pike/dns";
import { afterAll, beforeAll, expect, test } from "vitest";
import { freePorts } from "../peers/launch.mjs";
import { runExample } from "./example.js";

const ZONES = `$TTL 60
example.test. SOA ns.example.test. admin.example.test. 1 60 60 600 60
example.test. NS ns.example.test.
example.test. MX 10 ns.example.test.
ns.example.test. A 192.0.2.1
2.0.192.in-addr.arpa. SOA ns.example.test. admin.example.test. 1 60 60 600 60
1.2.0.192.in-addr.arpa. PTR ns.example.test.`;

let server;
beforeAll(async () => void (server = await serve({ records: parseZone(ZONES), allowTransfer: ["127.0.0.1"] })));
afterAll(() => server.close());

const dig = async (...args) => (await runExample("dig.mjs", [`@127.0.0.1:${server.port}`, ...args])).stdout;

test("it prints the sections, or only the data", async () => {
  expect(await dig("example.test", "mx")).toMatch(
    /status: NOERROR.*aa[^]*ANSWER\nexample\.test\.\s+60\s+IN\s+MX\s+10 ns\./,
  );
  expect(await dig("--short", "ns.example.test")).toBe("192.0.2.1\n");
  expect(await dig("--short", "-x", "192.0.2.1")).toBe("ns.example.test.\n");
  expect(await dig("none.example.test")).toMatch(/NXDOMAIN[^]*AUTHORITY\n.*SOA/);
  expect(await dig("example.test", "AXFR")).toMatch(/SOA[^]*192\.0\.2\.1/);
});

test("a server that is not there is one line and status 1", async () => {
  const [port] = await freePorts(1);
  const outcome = await runExample("dig.mjs", [`@tcp://127.0.0.1:${port}`, "example.test"]);
  expect(outcome).toMatchObject({ status: 1, stderr: expect.stringMatching(/^Cannot .*\n$/) });
});
