import { toBytes, toText } from "@pike/buffer";
import { certificateError } from "./explain.js";
import type { Pem, Tls, TlsOptions } from "./options.js";
import type { Credentials, Handshake, TlsSettings } from "./settings.js";

/** What a protocol knows about the handshake that it wants. */
export interface TlsRequest {
  role: "client" | "server";
  /** For a client: the host and port that it connected to. */
  host?: string;
  port?: number;
  /** The protocol's own ALPN list, which holds unless the user gave one. */
  alpn?: readonly string[];
}

/** One handshake: the settings for the backend, and the parts that stay on the caller's thread. */
export interface TlsPlan {
  settings: TlsSettings;
  /** Throws to refuse the peer. It runs before any application byte moves. */
  verify(handshake: Handshake): void;
  onSession?(session: Uint8Array): void;
  onKeys?(line: string): void;
}

/** What a `TlsContext` holds as `pikeTlsPlanner`. */
export type TlsPlanner = (request: TlsRequest) => TlsPlan;

const KNOWN_OPTIONS = new Set<string>([
  ...["ca", "extraCa", "cert", "key", "passphrase", "servername", "alpn", "minVersion", "maxVersion"],
  "dangerouslyAcceptAnyCertificate",
]);
const MAX_KEPT_CREDENTIALS = 32;
const credentialsByContent = new Map<string, Credentials>();
const contextIds = new WeakMap<object, number>();
let lastId = 0;

export function planTls(tls: Tls, request: TlsRequest): TlsPlan {
  if ("pikeTlsPlanner" in tls) return (tls.pikeTlsPlanner as TlsPlanner)(request);
  const { role } = request;
  const credentials = credentialsOf(tls);
  if (role === "server" && tls.cert === undefined) throw new TypeError("A TLS server needs the options cert and key");
  const peerName = tls.servername ?? request.host;
  const mustVerify = role === "client" || tls.ca !== undefined;
  const isLax = tls.dangerouslyAcceptAnyCertificate === true;
  if (role === "client" && !peerName && !isLax) {
    throw new TypeError("Cannot verify a TLS server whose name is unknown: give the option servername");
  }
  return {
    settings: { role, credentials, peerName, alpn: tls.alpn ?? request.alpn, asksForCertificate: mustVerify },
    verify(handshake) {
      if (handshake.certificateFault && mustVerify && !isLax) throw certificateError(handshake, peerName);
    },
  };
}

/** A text that is the same for two `tls` options only if a connection made with one may serve the other. */
export function tlsIdentity(tls: Tls | undefined): string {
  if (tls === undefined) return "";
  if ("pikeTlsPlanner" in tls) {
    if (!contextIds.has(tls)) contextIds.set(tls, ++lastId);
    return String(contextIds.get(tls));
  }
  return JSON.stringify([credentialsOf(tls).id, tls.servername, tls.alpn, tls.dangerouslyAcceptAnyCertificate]);
}

export function createCredentials(options: Credentials["options"], extraCa?: string[]): Credentials {
  return { id: ++lastId, options, extraCa };
}

function credentialsOf(tls: TlsOptions): Credentials {
  // A security setting that is misspelt, or named as node:tls names it, must not be dropped in silence.
  const unknown = Object.keys(tls).find((name) => !KNOWN_OPTIONS.has(name));
  if (unknown) throw new TypeError(`The tls option has no ${unknown}. It takes: ${[...KNOWN_OPTIONS].join(", ")}`);
  if ((tls.cert === undefined) !== (tls.key === undefined)) throw new TypeError("The options cert and key go together");
  const { passphrase, minVersion = "TLSv1.2", maxVersion = "TLSv1.3" } = tls;
  const options = {
    ca: pemList(tls.ca, "ca"),
    cert: pemList(tls.cert, "cert")?.[0],
    key: pemList(tls.key, "key")?.[0],
    passphrase,
    minVersion,
    maxVersion,
    // OpenSSL 3 allows the signatures of the old versions only at its lowest security level.
    ciphers: minVersion === "TLSv1" || minVersion === "TLSv1.1" ? "DEFAULT:@SECLEVEL=0" : undefined,
  };
  const extraCa = pemList(tls.extraCa, "extraCa");
  const content = JSON.stringify([options, extraCa]);
  let credentials = credentialsByContent.get(content);
  if (!credentials) {
    if (credentialsByContent.size >= MAX_KEPT_CREDENTIALS) credentialsByContent.clear();
    credentialsByContent.set(content, (credentials = createCredentials(options, extraCa)));
  }
  return credentials;
}

function pemList(pems: Pem | readonly Pem[] | undefined, option: string): string[] | undefined {
  if (pems === undefined) return undefined;
  return [pems].flat().map((pem) => {
    const text = typeof pem === "string" ? pem : toText(toBytes(pem));
    // OpenSSL passes over what is not PEM, and the handshake would fail with no hint of why.
    if (!text.includes("-----BEGIN ")) throw new TypeError(`The tls option ${option} must be PEM, not a path or DER`);
    return text.replaceAll("\ufeff", "");
  });
}
