import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { run, scratchFolder } from "../support/process.mjs";
import { freePorts, launch } from "./launch.mjs";

/** Our names for the algorithms, and net-snmp's. */
const AUTH = { md5: "MD5", sha1: "SHA", sha224: "SHA-224", sha256: "SHA-256", sha384: "SHA-384", sha512: "SHA-512" };
const PRIVACY = {
  des: "DES",
  aes128: "AES",
  aes192: "AES-192",
  aes256: "AES-256",
  "aes192-reeder": "AES-192-C",
  "aes256-reeder": "AES-256-C",
};

/** A user without keys, one for each hash, and one for each pair of hash and cipher. */
export const users = [
  { name: "plain" },
  ...Object.keys(AUTH).flatMap((hash) => {
    const auth = { protocol: hash, password: "authpass123" };
    const withCipher = (protocol) => ({
      name: `${hash}-${protocol}`,
      auth,
      privacy: { protocol, password: "privpass123" },
    });
    return [{ name: hash, auth }, ...Object.keys(PRIVACY).map(withCipher)];
  }),
];

export const userNamed = (name) => users.find((user) => user.name === name);

const levelOf = ({ auth, privacy }) => (privacy ? "priv" : auth ? "auth" : "noauth");
const keysOf = ({ auth, privacy }) =>
  [auth && `${AUTH[auth.protocol]} ${auth.password}`, privacy && `${PRIVACY[privacy.protocol]} ${privacy.password}`]
    .join(" ")
    .trim();
const environment = (path) => ({
  MIBS: "",
  SNMP_PERSISTENT_DIR: join(path, "state"),
  SNMPCONFPATH: join(path, "none"),
});

/** The arguments with which net-snmp's tools act as `user`. */
export function userArgs({ name, auth, privacy }) {
  return [
    ...["-v3", "-u", name, "-l", privacy ? "authPriv" : auth ? "authNoPriv" : "noAuthNoPriv"],
    ...(auth ? ["-a", AUTH[auth.protocol], "-A", auth.password] : []),
    ...(privacy ? ["-x", PRIVACY[privacy.protocol], "-X", privacy.password] : []),
  ];
}

/** Runs one of net-snmp's tools, apart from the system's configuration, whatever its status. */
export async function runTool(tool, args) {
  const folder = scratchFolder("snmp-tool");
  return run(tool, ["-On", ...args], { env: environment(folder.path), check: false }).finally(folder.remove);
}

async function start(daemon, lines, args, { port, ipv6 }) {
  const folder = scratchFolder(daemon);
  port ??= (await freePorts(1))[0];
  const path = join(folder.path, "peer.conf");
  writeFileSync(path, `${lines.join("\n")}\n`);
  const addresses = `udp:127.0.0.1:${port}${ipv6 ? `,udp6:[::1]:${port}` : ""}`;
  const options = { folder, ready: /NET-SNMP version/, env: environment(folder.path) };
  return {
    ...(await launch(daemon, ["-f", "-Lo", "-C", "-c", path, ...args, addresses], options)),
    host: "127.0.0.1",
    port,
  };
}

/** snmpd with the communities public and private, and all of `users` or `only` some, which starts sooner. */
export function startSnmpd({ config = [], only = users, ...where } = {}) {
  const lines = [
    ...["rocommunity public 127.0.0.1", "rwcommunity private 127.0.0.1", "rocommunity6 public ::1"],
    ...["sysDescr A test agent", "dontLogTCPWrappersConnects yes"],
    ...only.flatMap((user) => [`createUser ${user.name} ${keysOf(user)}`, `rwuser ${user.name} ${levelOf(user)}`]),
  ];
  return start("snmpd", [...lines, ...config], ["-I", "-smux"], where);
}

/** snmptrapd, which takes informs from all of `users`, and their traps from `engineId`. It logs one line for each. */
export function startSnmptrapd(engineId) {
  const lines = users.flatMap((user) => [
    `createUser ${user.name} ${keysOf(user)}`,
    `createUser -e 0x${engineId} ${user.name} ${keysOf(user)}`,
    `authUser log ${user.name} ${levelOf(user)}`,
  ]);
  return start("snmptrapd", ["authCommunity log public", ...lines], ["-n", "-On", "-F", "%P|%N|%w|%q|%v\n"], {});
}
