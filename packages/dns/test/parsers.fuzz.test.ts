import { decodeMessage, encodeMessage, formatRecord, parseRecord, parseZone } from "@pike/dns";
import { deepStrictEqual, equal } from "node:assert/strict";
import { testParser, valueOrRefusal } from "../../../test/support/fuzz/index.js";
import { decodeMulticastMessage, parseHosts, parseResolvConf } from "@pike/dns/internal";

const LINES = [
  ...["A 192.0.2.1", "AAAA ::1", "SOA b c 1 2 3 4 5", "MX 1 a", 'TXT "a b" c', "CAA 0 issue ca", "DS 1 8 2 abcd"],
  ...["LOC 1 2 3 N 4 5 6 W 7m", "APL !1:10.0.0.0/8", "IPSECKEY 1 3 2 b AAAA", "AMTRELAY 1 1 1 10.0.0.1"],
  ...["HTTPS 1 . mandatory=alpn alpn=h2 port=1 ipv6hint=::1 key99=x", "HIP 2 ab AAAA b", "NSEC3 1 0 1 ab 00 A"],
  ...["RRSIG A 8 1 60 20300101000000 1 7 b AAAA", "WKS 10.0.0.1 6 25", "EUI48 00-00-5e-00-53-2a", "ISDN 1 2"],
  ...[
    "NSEC b A CAA",
    "SRV 1 2 3 a",
    'NAPTR 1 2 "u" "s" "!a!b!" .',
    "DNSKEY 257 3 13 AAAA",
    "TLSA 3 1 1 abcd",
    "TYPE999 \\# 2 abcd",
  ],
].map((text) => `a. 60 ${text}`);
const edns = { options: [{ type: "CLIENT_SUBNET", ip: "10.0.0.0", sourcePrefixLength: 8 }] };

testParser("DNS messages", {
  samples: LINES.map((line) =>
    encodeMessage({ questions: [{ name: "a", type: "A" }], answers: [parseRecord(line)], edns }),
  ),
  words: ["\xc0\x0c"],
  parse(bytes) {
    valueOrRefusal(() => decodeMulticastMessage(bytes));
    for (const record of decodeMessage(bytes).answers) {
      if (record.data === null || (record.data.length === 0 && Array.isArray(record.data))) continue;
      deepStrictEqual(decodeMessage(encodeMessage({ answers: [record] })).answers, [record]);
      formatRecord(record);
    }
  },
});

testParser("zone files", {
  samples: [
    ...LINES,
    '$ORIGIN a.\r\n$TTL 1h30m\n@ IN SOA b c ( 1 2 ; why\n 3w 4 5 )\n\tNS \\065\\.b\n*.c 5 TXT "\\"\\255"\n',
  ],
  words: ["(", ")", "\\", '"', "@", "\\#", "$TTL ", "$ORIGIN ", "$INCLUDE ", "CH ", "xn--"],
  parse(bytes) {
    const records = parseZone(bytes, { origin: "." });
    deepStrictEqual(
      valueOrRefusal(() => parseZone(records.map(formatRecord).join("\n"))),
      records,
    );
  },
});

testParser("resolv.conf and hosts", {
  samples: ["search a.test b.test\noptions ndots:2 timeout:1\nnameserver [::1]:53", "::1 a b # c\n10.0.0.1\ta.test"],
  parse(bytes) {
    equal(parseResolvConf(`${bytes}\nnameserver 192.0.2.1`).servers.at(-1), "192.0.2.1");
    deepStrictEqual(parseHosts(`${bytes}\n192.0.2.1 zz.yy.xx`).addresses.get("zz.yy.xx"), ["192.0.2.1"]);
  },
});
