// Two cluster workers with the same servers, for cluster.test.ts.
import * as dns from "@pike/dns";
import * as http from "@pike/http/server";
import * as ssl from "@pike/ssl";
import cluster from "node:cluster";
import { once } from "node:events";

if (cluster.isPrimary) {
  process.on("disconnect", () => process.exit());
  await Promise.all([cluster.fork(), cluster.fork()].map((worker) => once(worker, "message")));
  process.send("ready");
} else {
  const { identity, tlsPort, httpPort, dnsPort } = JSON.parse(process.env.SETTINGS);
  const tls = new ssl.Context({ ...identity, ticketKeys: new Uint8Array(48).fill(7) });
  await ssl.serve({ port: tlsPort, tls }, (socket) => socket.writeLine(`${process.pid}`));
  const login = { realm: "r", key: "the same sixteen bytes or more", getPassword: () => "w" };
  await http.serve(
    { port: httpPort },
    http.withDigestAuth(login, (_, user) => ({ body: user })),
  );
  await dns.serve({
    port: dnsPort,
    records: dns.parseZone("test. 60 SOA ns.test. a.test. 1 1 1 1 1\na.test. A 192.0.2.1"),
  });
  process.send("ready");
}
