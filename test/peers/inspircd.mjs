import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder } from "../support/process.mjs";
import { freePorts, launch } from "./launch.mjs";

const IRCD_MODULES =
  "cap sasl services_account spanningtree ircv3 ircv3_accounttag ircv3_ctctags ircv3_msgid ircv3_servertime namesx uhnames";
const SERVICES_MODULES = "protocol/inspircd backend/opensex nickserv/main saslserv/main saslserv/plain";

/** InspIRCd with the IRCv3 modules, linked to Atheme, which checks SASL logins against `accounts`: passwords by name. */
export async function startInspircd(accounts) {
  const [port, linkPort] = await freePorts(2);
  const ircd = await startIrcd(port, linkPort);
  try {
    const services = await startAtheme(linkPort, accounts);
    return { port, stop: () => Promise.all([services.kill(), ircd.kill()]) };
  } catch (error) {
    await ircd.kill();
    throw error;
  }
}

function startIrcd(port, linkPort) {
  const folder = scratchFolder("inspircd");
  const config = join(folder.path, "inspircd.conf");
  writeFileSync(
    config,
    `<server name="irc.example.test" description="test" network="Test">
    <path datadir="${folder.path}" logdir="${folder.path}" runtimedir="${folder.path}">
    <dns server="127.0.0.1">
    <bind address="127.0.0.1" port="${port}" type="clients">
    <bind address="127.0.0.1" port="${linkPort}" type="servers">
    <connect allow="*" resolvehostnames="no" localmax="100" globalmax="100" commandrate="1000000" threshold="1000">
    <link name="services.example.test" ipaddr="127.0.0.1" port="${linkPort}" sendpass="link" recvpass="link">
    <uline server="services.example.test">
    <sasl target="services.example.test" requiressl="no">
    ${IRCD_MODULES.replace(/\S+/g, '<module name="$&">')}\n`,
  );
  return launch("inspircd", ["--nofork", "--nopid", "--runasroot", "--config", config], { folder, ready: port });
}

function startAtheme(linkPort, accounts) {
  const folder = scratchFolder("atheme");
  const [config, log, pid] = ["atheme.conf", "atheme.log", "atheme.pid"].map((name) => join(folder.path, name));
  writeFileSync(
    config,
    `${SERVICES_MODULES.replace(/\S+/g, 'loadmodule "modules/$&";')}
    serverinfo {
      name = "services.example.test"; desc = "test"; numeric = "00A"; netname = "Test"; recontime = 1; auth = none;
      adminname = "a"; adminemail = "a@example.test"; registeremail = "a@example.test"; maxlogins = 100;
    };
    uplink "irc.example.test" { host = "127.0.0.1"; port = ${linkPort}; password = "link"; };
    nickserv { nick = "NickServ"; };
    saslserv { nick = "SaslServ"; };\n`,
  );
  const now = Math.floor(Date.now() / 1000);
  const rows = Object.entries(accounts).map(
    ([name, password], i) => `MU AAAAAAAA${i} ${name} ${password} ${name}@example.test ${now} ${now} + default\n`,
  );
  writeFileSync(join(folder.path, "services.db"), `DBV 12\n${rows.join("")}`);
  const args = ["-n", "-c", config, "-D", folder.path, "-l", log, "-p", pid];
  return launch("atheme-services", args, { folder, ready: /finished synching/ });
}
