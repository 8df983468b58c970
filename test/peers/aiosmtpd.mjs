import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder } from "../support/process.mjs";
import { freePorts, launch, writeCertificate } from "./launch.mjs";

const SCRIPT = `
import signal, ssl, sys
from aiosmtpd.controller import Controller
from aiosmtpd.handlers import Mailbox
from aiosmtpd.smtp import AuthResult
tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
tls.load_cert_chain("cert.pem", "key.pem")
def check(server, session, envelope, mechanism, given):
    return AuthResult(success=(given.login, given.password) == (b"u", b"secret"), handled=False)
Controller(Mailbox("maildir"), hostname="127.0.0.1", port=int(sys.argv[1]), server_hostname="mx.test", ready_timeout=30,
           tls_context=tls, authenticator=check, auth_required=True).start()
print("listening", flush=True)
signal.pause()`;

/** The text of each file in a folder. */
export const textsIn = (path) => readdirSync(path).map((name) => readFileSync(join(path, name), "utf8"));

/** aiosmtpd, which wants STARTTLS and then the user u with the password secret. */
export async function startAiosmtpd() {
  const folder = scratchFolder("aiosmtpd");
  const [port] = await freePorts(1);
  const { cert } = await writeCertificate(folder.path);
  const peer = await launch("/usr/bin/python3", ["-c", SCRIPT, String(port)], { folder, ready: /listening/ });
  return { ...peer, cert, url: `smtp://127.0.0.1:${port}`, messages: () => textsIn(join(folder.path, "maildir/new")) };
}
