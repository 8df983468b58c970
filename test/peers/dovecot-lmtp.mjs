import { chmodSync, writeFileSync } from "node:fs";
import { userInfo } from "node:os";
import { join } from "node:path";
import { run, scratchFolder } from "../support/process.mjs";
import { textsIn } from "./aiosmtpd.mjs";
import { freePorts, launch } from "./launch.mjs";

/** Dovecot's LMTP server, which has a mailbox for any name. */
export async function startDovecotLmtp() {
  const folder = scratchFolder("dovecot-lmtp");
  const { path } = folder;
  const [port] = await freePorts(1);
  const user = process.getuid() === 0 ? "nobody" : userInfo().username;
  const group = (await run("id", ["-gn", user])).stdout.trim();
  chmodSync(path, 0o777);
  const config = `base_dir = ${path}/run
    state_dir = ${path}/state
    log_path = /dev/stderr
    protocols = lmtp
    listen = 127.0.0.1
    hostname = mx.test
    ssl = no
    default_internal_user = ${user}
    default_login_user = ${user}
    default_internal_group = ${group}
    auth_username_format = %Ln
    mail_location = maildir:~/Maildir
    mail_fsync = never
    passdb {
      driver = static
      args = password=secret
    }
    userdb {
      driver = static
      args = uid=${user} gid=${group} home=${path}/home/%n
    }
    service anvil {
      chroot =
    }
    service lmtp {
      inet_listener lmtp {
        port = ${port}
      }
    }\n`;
  writeFileSync(join(path, "dovecot.conf"), config);
  const peer = await launch("dovecot", ["-F", "-c", join(path, "dovecot.conf")], { folder, ready: port });
  return {
    ...peer,
    url: `lmtp://127.0.0.1:${port}`,
    messages: (name) => textsIn(join(path, "home", name, "Maildir/new")),
  };
}
