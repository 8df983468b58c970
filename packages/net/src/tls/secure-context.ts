// OpenSSL contexts, which are built and kept wherever the socket lives.
import type { SecureContext } from "node:tls";
import { nodeCrypto } from "../node-crypto.js";
import type { Credentials } from "./settings.js";

const MAX_KEPT_CONTEXTS = 64;
// Credentials that crossed to the worker are a new object each time, and are known by their id.
const byObject = new WeakMap<Credentials, SecureContext>();
const byId = new Map<number, SecureContext>();

export const nodeTls = (): typeof import("node:tls") => process.getBuiltinModule("node:tls");

export function secureContextOf(credentials: Credentials): SecureContext {
  let context = byObject.get(credentials);
  if (context) return context;
  const { id } = credentials;
  context = byId.get(id) ?? build(credentials);
  byObject.set(credentials, context);
  byId.delete(id);
  byId.set(id, context);
  if (byId.size > MAX_KEPT_CONTEXTS) byId.delete(byId.keys().next().value!);
  return context;
}

function build({ options, extraCa }: Credentials): SecureContext {
  const { SSL_OP_NO_RENEGOTIATION } = nodeCrypto().constants;
  return nodeTls().createSecureContext({
    honorCipherOrder: true,
    ...options,
    ca: extraCa?.length ? [options.ca ?? defaultRoots(), extraCa].flat() : options.ca,
    // The peer is judged once, so it must not get to show another certificate later.
    secureOptions: (options.secureOptions ?? 0) | SSL_OP_NO_RENEGOTIATION,
    ticketKeys: options.ticketKeys && Buffer.from(options.ticketKeys),
  });
}

export function defaultRoots(): string[] {
  const { getCACertificates, rootCertificates } = nodeTls() as ReturnType<typeof nodeTls> & {
    getCACertificates?: () => string[];
  };
  if (getCACertificates) return getCACertificates();
  const { existsSync, readFileSync } = process.getBuiltinModule("node:fs");
  const extraFile = process.env.NODE_EXTRA_CA_CERTS;
  return [...rootCertificates, ...(extraFile && existsSync(extraFile) ? [readFileSync(extraFile, "utf8")] : [])];
}
