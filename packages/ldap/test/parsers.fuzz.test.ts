import { deepStrictEqual } from "node:assert/strict";
import { anyOf, testParser, valueOrRefusal } from "../../../test/support/fuzz/index.js";
import { canonicalizeDn } from "../src/wire/dn.js";
import { formatFilter } from "../src/wire/filter.js";
import { parseFilter } from "../src/wire/parse-filter.js";
import { parseLdif, parseLdifChanges } from "../src/wire/parse-ldif.js";
import { ResponseDecoder } from "../src/wire/responses.js";
import { parseAttributeType } from "../src/wire/schema.js";
import { parseLdapUrl } from "../src/wire/url.js";
import { parseFileTime, parseGeneralizedTime, parseGuid, parseSid } from "../src/wire/values.js";
import { entryMessage, resultMessage } from "./scripted-directory.mjs";

testParser("LDAP responses", {
  samples: [
    entryMessage(1, "cn=a", { cn: ["a", "b"], "sn;range=0-1": ["x".repeat(200)] }),
    resultMessage(1, 0x65, 0, { cookie: "c" }),
  ],
  parse: (bytes) => JSON.stringify(new ResponseDecoder().decode(bytes)),
});

testParser("LDAP filters", {
  samples: ["(&(a=b*\\c3\\a9*)(!(c:dn:1.2:=d))(e>=1))", "(|(a=*)(b~=\\ff)(:1.2:=c))", "a;x=b"],
  parse(bytes) {
    const filter = parseFilter(bytes.toString());
    deepStrictEqual(
      valueOrRefusal(() => parseFilter(formatFilter(filter))),
      filter,
    );
  },
});

testParser("DNs and LDAP URLs", {
  samples: [
    'cn=a\\,\\c3\\a9+sn="b";1.2=#0400',
    "cn = a\\  , dc=b",
    "ldap://[::1]:1/a%20b?c?one?(d=e)?!f=g",
    "ldapi://%2Frun%2Fs/",
  ],
  parse: (bytes) => anyOf(bytes.toString(), canonicalizeDn, parseLdapUrl),
});

testParser("LDIF", {
  samples: [
    "version: 1\r\n# a\r\n b\r\ndn:: Yz1k\r\ne: f\r\ne;x:\r\n",
    "dn: a=b\ncontrol: 1.2 true: x\nchangetype: modify\nadd: c\nc:: /w\n ==\n-\n\ndn: c=d\ne: f\n",
    "dn: a=b\nchangetype: modrdn\nnewrdn: c=d\ndeleteoldrdn: 1\nnewsuperior: e=f\n\ndn: a=b\nchangetype: delete\n",
  ],
  parse: (bytes) => anyOf(bytes, parseLdif, parseLdifChanges),
});

testParser("LDAP schema and values", {
  samples: [
    "( 1.2 NAME ( 'a' 'b' ) DESC 'c\\27' SYNTAX 1.3{4} SINGLE-VALUE X-A ( 'b' ) )",
    "20240229120000.5+0100",
    "116444736010000000",
    "S-1-5-32-544",
    "00112233-4455-6677-8899-aabbccddeeff",
  ],
  parse: (bytes) =>
    anyOf(bytes.toString(), parseAttributeType, parseGeneralizedTime, parseFileTime, parseSid, parseGuid),
});
