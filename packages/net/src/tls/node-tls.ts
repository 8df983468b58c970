// The calls of node:tls, which run wherever the socket lives.
import { isIP } from "node:net";
import type { Duplex } from "node:stream";
import type { DetailedPeerCertificate, SecureContext, TLSSocket } from "node:tls";
import { toFault, type Fault } from "../backend/types.js";
import type { TlsVersion } from "./options.js";
import type { Credentials, Handshake, TlsSettings } from "./settings.js";

const MAX_KEPT_CONTEXTS = 64;
const contexts = new Map<number, SecureContext>();

const nodeTls = (): typeof import("node:tls") => process.getBuiltinModule("node:tls");

export function secureContextOf({ id, options, extraCa }: Credentials): SecureContext {
  let context = contexts.get(id);
  contexts.delete(id);
  context ??= nodeTls().createSecureContext({
    ...options,
    ca: extraCa ? [options.ca ?? defaultRoots(), extraCa].flat() : options.ca,
    // Without it OpenSSL refuses to resume a session that had a client certificate.
    sessionIdContext: options.sessionIdContext ?? "pike",
  });
  contexts.set(id, context);
  if (contexts.size > MAX_KEPT_CONTEXTS) contexts.delete(contexts.keys().next().value!);
  return context;
}

function defaultRoots(): string[] {
  const { getCACertificates, rootCertificates } = nodeTls() as ReturnType<typeof nodeTls> & {
    getCACertificates?: () => string[];
  };
  if (getCACertificates) return getCACertificates();
  const { existsSync, readFileSync } = process.getBuiltinModule("node:fs");
  const extraFile = process.env.NODE_EXTRA_CA_CERTS;
  return [...rootCertificates, ...(extraFile && existsSync(extraFile) ? [readFileSync(extraFile, "utf8")] : [])];
}

export function wrapInTls(socket: Duplex, settings: TlsSettings): TLSSocket {
  const { peerName, session } = settings;
  const shared = {
    secureContext: secureContextOf(settings.credentials),
    ALPNProtocols: settings.alpn?.length ? [...settings.alpn] : undefined,
    // The verdict goes to the caller's thread, which refuses the peer before any application byte moves.
    rejectUnauthorized: false,
  };
  if (settings.role === "client") {
    return nodeTls().connect({
      ...shared,
      socket,
      host: peerName,
      // RFC 6066 §3: SNI carries neither an IP address nor a final dot.
      servername: peerName && !isIP(peerName) ? peerName.replace(/\.$/, "") : undefined,
      session: session && Buffer.from(session),
    });
  }
  const secure = new (nodeTls().TLSSocket)(socket, {
    ...shared,
    isServer: true,
    requestCert: settings.asksForCertificate,
  });
  // Outside a tls.Server, this is the only way that a failure of TLS after the handshake is reported.
  return secure.on("_tlsError", (error) => secure.destroy(error));
}

export function describeHandshake(socket: TLSSocket, { role }: TlsSettings): Handshake {
  const peerChain = chainOf(socket);
  const certificateFault = role === "client" ? verdictOnServer(socket) : verdictOnClient(socket, peerChain);
  return {
    certificateFault,
    info: {
      version: socket.getProtocol() as TlsVersion,
      suite: socket.getCipher().standardName,
      alpn: socket.alpnProtocol || undefined,
      servername: (socket as { servername?: string | false }).servername || undefined,
      isResumed: socket.isSessionReused(),
      isVerified: certificateFault === undefined,
      peerChain,
    },
  };
}

function verdictOnServer(socket: TLSSocket): Fault | undefined {
  const code = String(socket.authorizationError);
  return socket.authorized ? undefined : { code, message: code.toLowerCase().replaceAll("_", " ") };
}

function verdictOnClient(socket: TLSSocket, peerChain: Uint8Array[]): Fault | undefined {
  if (peerChain.length === 0) return { code: "NO_CERTIFICATE", message: "no certificate" };
  const error = (socket as unknown as { ssl: { verifyError(): Error | null } }).ssl.verifyError();
  return error ? toFault(error) : undefined;
}

function chainOf(socket: TLSSocket): Uint8Array[] {
  const seen = new Set<DetailedPeerCertificate>();
  for (let each = socket.getPeerCertificate(true); each?.raw && !seen.has(each); each = each.issuerCertificate) {
    seen.add(each);
  }
  return Array.from(seen, ({ raw }) => new Uint8Array(raw));
}
