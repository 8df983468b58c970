import { readFields } from "../certificates/fields.js";
import { asciiName, matchesName } from "../certificates/names.js";
import { loadPair } from "../certificates/read.js";
import type { CertificateSource } from "./options.js";

/** A certificate that has been checked against its key. */
export interface OwnCertificate {
  cert: string;
  key: string;
  algorithm: string;
  /** The DNS names in the certificate. */
  ownNames: string[];
  globs: string[];
}

export function loadCertificate(source: CertificateSource): OwnCertificate {
  const { chain, key } = loadPair(source);
  const { dnsNames, subject } = readFields(chain[0].raw);
  const ownNames = dnsNames.length > 0 ? dnsNames : [subject.commonName ?? []].flat();
  if (source.names !== undefined && !Array.isArray(source.names))
    throw new TypeError("The option names must be an array");
  return {
    cert: chain.join(""),
    key: key.export({ type: "pkcs8", format: "pem" }) as string,
    algorithm: key.asymmetricKeyType!,
    ownNames: ownNames.map(asciiName),
    globs: (source.names ?? []).map(asciiName),
  };
}

/** Chooses among certificates by server name. */
export class CertificateSet {
  readonly #byName = new Map<string, OwnCertificate[]>();
  readonly #globs: string[];
  /** What a client shows, and what a server shows for no name or an unknown one. */
  readonly fallback: OwnCertificate[];
  readonly hasChoice: boolean;

  constructor(readonly all: readonly OwnCertificate[]) {
    for (const certificate of all) {
      for (const name of new Set([...certificate.ownNames, ...certificate.globs])) {
        // OpenSSL holds one certificate for each kind of key. The later one wins, as a renewal should.
        const others = this.#byName.get(name)?.filter(({ algorithm }) => algorithm !== certificate.algorithm) ?? [];
        this.#byName.set(name, [...others, certificate]);
      }
    }
    const globs = new Set(all.flatMap((certificate) => certificate.globs));
    this.#globs = [...globs].filter((glob) => /[*?]/.test(glob)).sort((a, b) => b.length - a.length);
    this.fallback = this.#byName.get("*") ?? this.#byName.get(all[0]?.ownNames[0]) ?? all.slice(0, 1);
    this.hasChoice =
      all.length > this.fallback.length || [...this.#byName.values()].some((group) => group.length < all.length);
  }

  /** An exact name comes first, then a certificate's wildcard, then the longest glob. */
  find(servername: string | undefined): OwnCertificate[] {
    if (!servername) return this.fallback;
    const name = asciiName(servername);
    const wildcard = name.replace(/^[^.]+/, "*");
    return (
      this.#byName.get(name) ??
      (matchesName(wildcard, name) ? this.#byName.get(wildcard) : undefined) ??
      this.#byName.get(this.#globs.find((glob) => matchesGlob(glob, name)) ?? "*") ??
      this.fallback
    );
  }
}

/** Without a regular expression, whose backtracking a client's choice of name could make slow. */
function matchesGlob(glob: string, name: string): boolean {
  let [inGlob, inName, lastStar, starEnd] = [0, 0, -1, 0];
  while (inName < name.length) {
    if (glob[inGlob] === "*") [lastStar, starEnd] = [inGlob++, inName];
    else if (glob[inGlob] === "?" || glob[inGlob] === name[inName]) [inGlob, inName] = [inGlob + 1, inName + 1];
    else if (lastStar >= 0) [inGlob, inName] = [lastStar + 1, ++starEnd];
    else return false;
  }
  return /^\**$/.test(glob.slice(inGlob));
}
