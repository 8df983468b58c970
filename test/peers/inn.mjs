import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { run, scratchFolder } from "../support/process.mjs";
import { freePorts, launch, writeCertificate } from "./launch.mjs";

export const INN_BIN = "/usr/lib/news/bin";
const AS_NEWS = ["--reuid=news", "--regid=news", "--clear-groups"];

/**
 * innd with the group local.test, and a second nnrpd that starts with TLS. It needs root.
 * Anyone may read; posting needs the user "ann" with the password "secret".
 */
export async function startInn() {
  const folder = scratchFolder("inn");
  const [port, tlsPort] = await freePorts(2);
  const { cert, certPath, keyPath } = await writeCertificate(folder.path);
  const spools = ["articles", "overview", "incoming", "outgoing", "archive"].map((name) => `spool/${name}`);
  for (const name of ["etc", "db", "run", "log", "tmp", ...spools])
    mkdirSync(join(folder.path, name), { recursive: true });
  const files = {
    "etc/inn.conf": `domain: example.test|pathhost: news.example.test|mta: "/bin/true %s"|hismethod: hisv6
      ovmethod: tradindexed|bindaddress: 127.0.0.1|port: ${port}|pathnews: ${folder.path}|pathbin: ${INN_BIN}
      pathtmp: ${folder.path}/tmp|tlscertfile: ${certPath}|tlskeyfile: ${keyPath}|tlscapath: ${folder.path}/etc
      nnrpdloadlimit: 0|`,
    "etc/newsfeeds": "ME:*::|",
    "etc/incoming.conf": "",
    "etc/storage.conf": "method tradspool {|newsgroups: *|class: 0|}|",
    "etc/readers.conf": `auth a {|hosts: *|auth: "ckpasswd -f ${folder.path}/etc/users"|default: guest|}
      access guests {|users: guest|read: *|}|access members {|users: ann|newsgroups: *|}|`,
    "etc/users": `ann:${(await run("openssl", ["passwd", "-5", "secret"])).stdout}`,
    "db/history": "",
    "db/newsgroups": "local.test\tFor tests|",
    "db/active.times": "local.test 1000000000 ann|",
    "db/active": ["control", "control.cancel", "junk", "local.test"]
      .map((name) => `${name} 0000000000 0000000001 y|`)
      .join(""),
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder.path, name), text.replaceAll("|", "\n"));
  await run("chown", ["-R", "news:news", folder.path]);
  const env = { INNCONF: join(folder.path, "etc/inn.conf") };
  const asNews = (program, ...args) => [...AS_NEWS, join(INN_BIN, program), ...args];
  await run("setpriv", asNews("makedbz", "-i", "-o", "-s", "1000"), { env });
  const innd = await launch("setpriv", asNews("innd", "-d"), { folder, ready: port, env });
  const readerArgs = asNews("nnrpd", "-D", "-f", "-S", "-b", "127.0.0.1", "-p", String(tlsPort));
  const nnrpd = await launch("setpriv", readerArgs, { folder: scratchFolder("nnrpd"), ready: tlsPort, env });
  async function stop() {
    await nnrpd.stop();
    // It is slow to heed SIGTERM.
    await run("setpriv", asNews("ctlinnd", "-t", "5", "shutdown", "done"), { env, check: false });
    await innd.stop();
  }
  return { port, tlsPort, cert, stop };
}
