import type { Op } from "@pike/core";
import type { Client } from "@pike/dns";
import type { StubResolver } from "@pike/dns/internal";
import type { Backend } from "@pike/net/internal";
import { dns, dnsInternal } from "./lazy/index.js";

let systemClient: Client | undefined;

/** The caller's DNS client, or a shared one that asks the system's servers. */
export function dnsFor(client: object | undefined, backend: Backend): StubResolver {
  const resolver = dnsInternal().resolverOf(client ?? (systemClient ??= dns().createClient()), backend);
  if (!resolver)
    throw new TypeError("To look up mail servers, the option resolver must be a client of the dns package");
  return resolver;
}

/** Best first. Empty for a null MX (RFC 7505), and the domain itself if it has no MX record. */
export function findMailHosts(resolver: StubResolver, domain: string): Op<string[]> {
  return dnsInternal().findMailHosts(resolver, domain);
}
