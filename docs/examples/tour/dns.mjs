import { createClient, createClientSync, parseZone, serve } from "@pike/dns";

export const title = "dns: addresses and mail hosts from a zone";

const ZONE = `$TTL 1h
@    SOA  ns admin 1 2h 15m 1w 5m
@    MX   10 mail
www  A    192.0.2.1
www  AAAA 2001:db8::1`;

export async function startServers() {
  const { host, port } = await serve({ records: parseZone(ZONE, { origin: "example.test" }) });
  return [`${host}:${port}`];
}

export function blocking(servers) {
  const dns = createClientSync({ servers });
  console.log(dns.hostToIps("www.example.test"), dns.getMx("example.test"));
  dns.close();
}

export async function awaiting(servers) {
  const dns = createClient({ servers });
  console.log(await dns.hostToIps("www.example.test"), await dns.getMx("example.test"));
  dns.close();
}
