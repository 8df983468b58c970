import { createClient } from "@pike/dns";
import { getUrl } from "@pike/http";
import { connect, Context, createCertificateSync } from "@pike/ssl";
import { fork } from "node:child_process";
import { once } from "node:events";
import { expect, onTestFinished, test } from "vitest";
import { freePorts } from "../peers/launch.mjs";

test("cluster workers share TCP and UDP ports, TLS tickets and Digest nonces", async () => {
  const identity = createCertificateSync({ names: ["127.0.0.1"] });
  const [tlsPort, httpPort, dnsPort] = await freePorts(3);
  const env = { ...process.env, SETTINGS: JSON.stringify({ identity, tlsPort, httpPort, dnsPort }) };
  const primary = fork(new URL("cluster-servers.mjs", import.meta.url), { env, execArgv: [] });
  onTestFinished(async () => void (await once((primary.disconnect(), primary), "exit")));
  await once(primary, "message");

  const tls = new Context({ ca: identity.cert });
  const visits = [];
  for (let i = 0; i < 8; i++) {
    const socket = await connect({ host: "127.0.0.1", port: tlsPort, tls });
    const worker = await socket.readLine();
    await socket.read();
    visits.push({ worker, isResumed: socket.tls.isResumed });
    await socket.close();
  }
  expect(new Set(visits.map(({ worker }) => worker)).size).toBe(2);
  expect(visits.map(({ isResumed }) => isResumed)).toEqual([false, ...Array(7).fill(true)]);

  // The challenge and its answer take a connection each, and so go to different workers.
  const options = { auth: { user: "u", password: "w", scheme: "digest" }, headers: { connection: "close" } };
  for (let i = 0; i < 4; i++) expect((await getUrl(`http://127.0.0.1:${httpPort}/`, options)).text()).toBe("u");

  for (const scheme of ["udp", "tcp"]) {
    const dns = createClient({ servers: [`${scheme}://127.0.0.1:${dnsPort}`] });
    expect(await dns.hostToIps("a.test", { family: 4 })).toEqual(["192.0.2.1"]);
    dns.close();
  }
});
