import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder } from "../support/process.mjs";
import { freePorts, launch, writeCertificate } from "./launch.mjs";

/** nghttpd serving `files` over TLS, or in cleartext with `tls: false`. `args` are further options. */
export async function startNghttpd({ files = {}, tls = true, args = [] } = {}) {
  const folder = scratchFolder("nghttpd");
  const www = join(folder.path, "www");
  const [port] = await freePorts(1);
  const { cert } = await writeCertificate(folder.path);
  mkdirSync(www);
  for (const [name, content] of Object.entries(files)) writeFileSync(join(www, name), content);
  const listening = tls ? [String(port), "key.pem", "cert.pem"] : ["--no-tls", String(port)];
  const peer = await launch("nghttpd", ["-a", "127.0.0.1", "-d", www, ...args, ...listening], { folder, ready: port });
  return { ...peer, port, cert };
}
