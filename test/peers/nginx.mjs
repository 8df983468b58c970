import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder } from "../support/process.mjs";
import { freePorts, launch, writeCertificate } from "./launch.mjs";

/** nginx serving `files`, with plain, TLS (HTTP/1.1 and HTTP/2) and cleartext HTTP/2 ports. `config` joins its server block. */
export async function startNginx({ files = {}, config = "" } = {}) {
  const folder = scratchFolder("nginx");
  const dir = folder.path;
  const www = join(dir, "www");
  const [port, tlsPort, h2cPort] = await freePorts(3);
  const { cert } = await writeCertificate(dir);
  mkdirSync(www);
  for (const [name, content] of Object.entries(files)) writeFileSync(join(www, name), content);
  const tempPaths = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map((kind) => `${kind}_temp_path ${dir}/t;`);
  writeFileSync(
    join(dir, "nginx.conf"),
    `daemon off; master_process off; pid ${dir}/nginx.pid; error_log stderr;
    events { worker_connections 2048; }
    http {
      access_log off; gzip on; gzip_types text/plain; root ${www}; keepalive_requests 10000000;
      ${tempPaths.join(" ")}
      server {
        listen 127.0.0.1:${port}; listen 127.0.0.1:${tlsPort} ssl http2; listen 127.0.0.1:${h2cPort} http2;
        ssl_protocols TLSv1.2 TLSv1.3; ssl_certificate ${dir}/cert.pem; ssl_certificate_key ${dir}/key.pem;
        ${config}
      }
    }`,
  );
  const peer = await launch("nginx", ["-e", "stderr", "-p", dir, "-c", `${dir}/nginx.conf`], { folder, ready: port });
  return { ...peer, port, tlsPort, h2cPort, cert, www };
}
