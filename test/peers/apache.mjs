import { createHash } from "node:crypto";
import { chmodSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder } from "../support/process.mjs";
import { freePorts, launch } from "./launch.mjs";

const MODULES = [
  "mpm_event",
  "authn_core",
  "authn_file",
  "authz_core",
  "authz_user",
  "auth_digest",
  "proxy",
  "proxy_http",
  "proxy_connect",
];

/**
 * Apache serving `files` behind Digest authentication, to the user `u` with the password `secret`. With `connectPorts`
 * it is a proxy instead, behind the same login, which tunnels to those ports.
 */
export async function startApache({ files = {}, connectPorts } = {}) {
  const folder = scratchFolder("apache");
  const dir = folder.path;
  const [port] = await freePorts(1);
  // Started by root, it serves as another user.
  chmodSync(dir, 0o755);
  mkdirSync(join(dir, "www"));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(dir, "www", name), content);
  writeFileSync(join(dir, "digest"), `u:r:${createHash("md5").update("u:r:secret").digest("hex")}\n`);
  writeFileSync(
    join(dir, "httpd.conf"),
    `${MODULES.map((name) => `LoadModule ${name}_module /usr/lib/apache2/modules/mod_${name}.so`).join("\n")}
    ServerName localhost
    Listen 127.0.0.1:${port}
    PidFile ${dir}/httpd.pid
    DefaultRuntimeDir ${dir}
    ErrorLog ${dir}/error.log
    DocumentRoot ${dir}/www
    ${connectPorts ? `ProxyRequests On\nAllowCONNECT ${connectPorts.join(" ")}` : ""}
    <${connectPorts ? "Proxy *" : "Location /"}>
      AuthType Digest
      AuthName r
      AuthUserFile ${dir}/digest
      Require valid-user
    </${connectPorts ? "Proxy" : "Location"}>
    `,
  );
  return { ...(await launch("apache2", ["-X", "-d", dir, "-f", `${dir}/httpd.conf`], { folder, ready: port })), port };
}
