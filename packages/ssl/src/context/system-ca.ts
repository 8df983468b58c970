import { PikeError } from "@pike/core";
import { parsePem } from "@pike/net/internal";

const BUNDLES = [
  "/etc/ssl/certs/ca-certificates.crt",
  "/etc/pki/ca-trust/extracted/pem/tls-ca-bundle.pem",
  "/etc/pki/tls/certs/ca-bundle.crt",
  "/etc/ssl/ca-bundle.pem",
  "/etc/ssl/cert.pem",
  "/usr/local/etc/ssl/cert.pem",
];

/**
 * The issuers that the operating system trusts, as PEM, for the option `ca` or `extraCa`. `SSL_CERT_FILE` and
 * `SSL_CERT_DIR` override the system's own places. The stores of Windows and macOS need Node 22.15 or later.
 */
export function readSystemCa(): string[] {
  const { existsSync, readdirSync, readFileSync } = process.getBuiltinModule("node:fs");
  const { delimiter, join } = process.getBuiltinModule("node:path");
  const { SSL_CERT_FILE: file, SSL_CERT_DIR: folders } = process.env;
  const paths = file ? [file] : [];
  for (const folder of folders?.split(delimiter).filter(existsSync) ?? []) {
    // As in OpenSSL, only the names that `openssl rehash` makes count.
    const names = readdirSync(folder).filter((name) => /^[0-9a-f]{8}\.\d+$/.test(name));
    paths.push(...names.map((name) => join(folder, name)));
  }
  if (!file && !folders) {
    const tls = process.getBuiltinModule("node:tls") as { getCACertificates?: (type: string) => string[] };
    const roots = tls.getCACertificates?.("system") ?? [];
    if (roots.length > 0) return [...new Set(roots)];
    paths.push(...BUNDLES.filter(existsSync).slice(0, 1));
  }
  const blocks = paths.filter(existsSync).flatMap((path) => parsePem(readFileSync(path)));
  const roots = new Set(blocks.filter(({ label }) => label === "CERTIFICATE").map(({ text }) => text));
  if (roots.size > 0) return [...roots];
  throw new PikeError("NO_SYSTEM_CA", "Cannot find the system's trusted issuers; set SSL_CERT_FILE to a file of them");
}
