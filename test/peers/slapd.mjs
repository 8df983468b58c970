import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { which } from "../support/needs.mjs";
import { run, scratchFolder } from "../support/process.mjs";
import { freePorts, launch, writeCertificate } from "./launch.mjs";

export const suffix = "dc=example,dc=test";
export const admin = { user: `cn=admin,${suffix}`, password: "secret" };

const SUFFIX_ENTRY = `dn: ${suffix}\nobjectClass: dcObject\nobjectClass: organization\ndc: example\no: Example\n\n`;

/**
 * OpenLDAP for `suffix`, on `url` (with StartTLS), `secureUrl` and `socketUrl`, loaded with `ldif`. The suffix entry is
 * added unless `ldif` has it. Anyone may read, `admin` may write, and `config` holds further lines for the database.
 * SASL PLAIN logs in by `uid`. Without a `limits` line in `config`, searches have no size limit.
 */
export async function startSlapd({ ldif = "", config = [] } = {}) {
  const folder = scratchFolder("slapd");
  const path = (name) => join(folder.path, name);
  const [port, securePort] = await freePorts(2);
  const { cert, key, certPath, keyPath } = await writeCertificate(folder.path);
  const lines = [
    ...["core", "cosine", "inetorgperson"].map((name) => `include /etc/ldap/schema/${name}.schema`),
    "modulepath /usr/lib/ldap",
    "moduleload back_mdb",
    "moduleload sssvlv",
    `TLSCertificateFile ${certPath}`,
    `TLSCertificateKeyFile ${keyPath}`,
    `TLSCACertificateFile ${certPath}`,
    "TLSVerifyClient allow",
    "sasl-secprops none",
    `authz-regexp "^uid=([^,]+),.*cn=auth$" "ldap:///${suffix}??sub?(uid=$1)"`,
    "sizelimit unlimited",
    "database mdb",
    "maxsize 2000000000",
    "dbnosync",
    `suffix ${suffix}`,
    `rootdn ${admin.user}`,
    `rootpw ${admin.password}`,
    `directory ${path("db")}`,
    "access to attrs=userPassword by self write by * auth",
    "access to * by * read",
    ...config,
    "overlay sssvlv",
  ];
  mkdirSync(path("db"));
  writeFileSync(path("slapd.conf"), `${lines.join("\n")}\n`);
  writeFileSync(path("data.ldif"), new RegExp(`^dn: ${suffix}\\r?$`, "im").test(ldif) ? ldif : SUFFIX_ENTRY + ldif);
  await run(which("slapadd"), ["-q", "-f", path("slapd.conf"), "-l", path("data.ldif")]).catch((error) => {
    folder.remove();
    throw error;
  });
  const urls = {
    url: `ldap://127.0.0.1:${port}`,
    secureUrl: `ldaps://127.0.0.1:${securePort}`,
    socketUrl: `ldapi://${encodeURIComponent(path("ldapi"))}`,
  };
  const args = ["-d", "0", "-f", path("slapd.conf"), "-h", Object.values(urls).join(" ")];
  return { ...(await launch("slapd", args, { folder, ready: securePort })), ...urls, port, cert, key, suffix, admin };
}

/** LDIF for `ou=<unit>` and `count` people under it, `uid=u0` onwards. */
export function people(unit, count) {
  const base = `ou=${unit},${suffix}`;
  const person = (_, i) =>
    `dn: uid=u${i},${base}\nobjectClass: inetOrgPerson\nuid: u${i}\ncn: User ${i}\nsn: S${String(i).padStart(6, "0")}\n` +
    `givenName: User\nmail: u${i}@example.test\ntelephoneNumber: +1 555 ${i}\n\n`;
  return `dn: ${base}\nobjectClass: organizationalUnit\nou: ${unit}\n\n${Array.from({ length: count }, person).join("")}`;
}
