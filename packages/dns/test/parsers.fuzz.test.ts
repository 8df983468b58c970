import { decodeMessage, encodeMessage, formatRecord, parseZone } from "@pike/dns";
import { deepStrictEqual, equal } from "node:assert/strict";
import { testParser, valueOrRefusal } from "../../../test/support/fuzz/index.js";
import { decodeMulticastMessage, parseHosts, parseResolvConf } from "@pike/dns/internal";
import { LINES, MESSAGES } from "./samples.js";

testParser("DNS messages", {
  samples: MESSAGES,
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
