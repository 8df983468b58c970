import { BerReader, BerWriter, Tag } from "@pike/buffer/ber";
import { connect, connectSync, filter } from "@pike/ldap";
import { serve } from "@pike/net";

export const title = "ldap: a directory search";

/** A stand-in for a directory: it answers one short search with one entry. */
export async function startServers() {
  const { host, port } = await serve({}, async (socket) => {
    const [, length] = await socket.readExactly(2);
    const id = new BerReader(await socket.readExactly(length)).readInteger();
    const out = new BerWriter();
    out.begin().writeInteger(id).begin(0x64).writeText("uid=ada,dc=example").begin();
    out.begin().writeText("cn").begin(Tag.SET).writeText("Ada Lovelace").end().end();
    out.end().end().end();
    out.begin().writeInteger(id).begin(0x65).writeInteger(0, Tag.ENUMERATED).writeText("").writeText("").end().end();
    await socket.write(out.drain());
    await socket.read();
  });
  return { url: `ldap://${host}:${port}` };
}

export function blocking({ url }) {
  const ldap = connectSync(url);
  const [entry] = ldap.search("dc=example", { filter: filter`(uid=${"ada"})` });
  console.log(`${entry.dn} is ${entry.get("cn")}`);
  ldap.close();
}

export async function awaiting({ url }) {
  const ldap = await connect(url);
  const [entry] = await ldap.search("dc=example", { filter: filter`(uid=${"ada"})` });
  console.log(`${entry.dn} is ${entry.get("cn")}`);
  await ldap.close();
}
