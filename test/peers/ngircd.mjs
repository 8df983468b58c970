import { chmodSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { run, scratchFolder } from "../support/process.mjs";
import { freePorts, launch, writeCertificate } from "./launch.mjs";

/** Its password is "secret". */
export async function startNgircd() {
  const folder = scratchFolder("ngircd");
  const [port, tlsPort] = await freePorts(2);
  const { cert, certPath, keyPath } = await writeCertificate(folder.path);
  const [config, group] = [join(folder.path, "ngircd.conf"), join(folder.path, "dh.pem")];
  // Without these it spends seconds on making its own.
  await run("openssl", ["genpkey", "-genparam", "-algorithm", "DH", "-pkeyopt", "group:ffdhe2048", "-out", group]);
  const settings = `[Global]|Name = irc.example.test|Info = test|AdminInfo1 = a|AdminInfo2 = b|AdminEMail = a@example.test
    Listen = 127.0.0.1|Ports = ${port}|MotdPhrase = hello|Password = secret
    [Limits]|MaxConnectionsIP = 0|MaxPenaltyTime = 0
    [Options]|DNS = no|Ident = no|PAM = no|IncludeDir =
    [SSL]|CertFile = ${certPath}|KeyFile = ${keyPath}|DHFile = ${group}|Ports = ${tlsPort}\n`;
  writeFileSync(config, settings.replaceAll("|", "\n"));
  // Started as root, it becomes nobody.
  for (const path of [folder.path, keyPath]) chmodSync(path, 0o755);
  return { ...(await launch("ngircd", ["-n", "-f", config], { folder, ready: /ready\./ })), port, tlsPort, cert };
}
