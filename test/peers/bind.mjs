import { randomBytes } from "node:crypto";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder } from "../support/process.mjs";
import { freePorts, launch, writeCertificate } from "./launch.mjs";

export const EXAMPLE_ZONE = "$TTL 60\n@ SOA ns admin 1 60 60 600 60\n@ NS ns\nns A 127.0.0.1\n";

/**
 * BIND with one thread, authoritative for `zones` (name to the text of a master file), on a plain, a DoT and a DoH port.
 * Loopback may transfer, and each of `keys` may update. `config` joins its configuration, and `options` its options.
 */
export async function startBind({ zones = { "example.test": EXAMPLE_ZONE }, keys, config = "", options = "" } = {}) {
  const folder = scratchFolder("bind");
  const dir = folder.path;
  const [port, tlsPort, httpsPort] = await freePorts(3);
  const { cert } = await writeCertificate(dir);
  keys ??= [{ name: "k1", algorithm: "hmac-sha256", secret: randomBytes(32).toString("base64") }];
  const updaters = keys.map(({ name }) => `key "${name}";`).join(" ");
  const zoneBlocks = Object.entries(zones).map(([name, text], i) => {
    writeFileSync(join(dir, `${i}.db`), text);
    return `zone "${name}" { type primary; file "${i}.db"; ${updaters && `allow-update { ${updaters} };`} };`;
  });
  writeFileSync(
    join(dir, "named.conf"),
    `${keys.map(({ name, algorithm, secret }) => `key "${name}" { algorithm ${algorithm}; secret "${secret}"; };`).join("\n")}
    controls {};
    tls t { cert-file "${dir}/cert.pem"; key-file "${dir}/key.pem"; };
    options {
      directory "${dir}"; pid-file none; session-keyfile none; recursion no; dnssec-validation no; notify no;
      max-ixfr-ratio unlimited; max-records-per-type 0; allow-transfer { 127.0.0.1; };
      check-names primary ignore; check-integrity no; listen-on-v6 { none; };
      listen-on port ${port} { 127.0.0.1; };
      listen-on port ${tlsPort} tls t { 127.0.0.1; };
      listen-on port ${httpsPort} tls t http default { 127.0.0.1; };
      ${options}
    };
    ${zoneBlocks.join("\n")}
    ${config}`,
  );
  const peer = await launch("named", ["-g", "-n", "1", "-c", `${dir}/named.conf`], { folder, ready: / running\n/ });
  return { ...peer, port, tlsPort, httpsPort, cert, key: keys[0] };
}
