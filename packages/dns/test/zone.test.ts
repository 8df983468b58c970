import { formatRecord, parseRecord, parseZone } from "@pike/dns";
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { lacksVectors, vectorPath } from "../../../test/support/needs.mjs";

const read = (path) => readFileSync(vectorPath("dns", path), "utf8");
const recordSet = (records) => [...new Set(records.map(formatRecord))].sort();

describe.skipIf(lacksVectors("dns"))("public zones", () => {
  test.each([
    ["dnspython/example", "example."],
    ["ldns/simple", "example."],
    ["ldns/root-servers.net", "root-servers.net"],
  ])("%s reads as its authors' tools read it, and prints back", (path, origin) => {
    const records = parseZone(read(`${path}.zone`), { origin });
    expect(recordSet(records)).toEqual(recordSet(parseZone(read(`${path}.expected.zone`))));
    expect(parseZone(records.map(formatRecord).join("\n"))).toEqual(records);
  });

  test("SVCB's text means what RFC 9460's bytes do", () => {
    const parse = (path) => parseZone(read(path).replace(/^(?:\d+ (?:foo|example|\.)|\\#)/gm, "a. 1 SVCB $&"));
    expect(parse("dnspython/svcb.text")).toHaveLength(10);
    const sorted = (records) => records.map(formatRecord);
    expect(sorted(parse("dnspython/svcb.text"))).toEqual(sorted(parse("dnspython/svcb.generic")));
  });
});

const ZONE = `$ORIGIN example.org.
$TTL 1h30m ; a comment with " and (
@ IN SOA ns admin ( 1 ; serial
  2h 15M 1w 1d )
  NS ns
ns 60 IN A 192.0.2.1
ns IN 60 TXT "café;" b
`;
const EXPECTED = [
  "example.org. 5400 IN SOA ns.example.org. admin.example.org. 1 7200 900 604800 86400",
  "example.org. 5400 IN NS ns.example.org.",
  "ns.example.org. 60 IN A 192.0.2.1",
  'ns.example.org. 60 IN TXT "caf\\195\\169;" "b"',
];

test.each([
  ["as it is", ZONE],
  ["with CRLF", ZONE.replaceAll("\n", "\r\n")],
  ["with CR", ZONE.replaceAll("\n", "\r")],
  ["with a BOM", Buffer.from(`\ufeff${ZONE}`)],
  ["in UTF-16", Buffer.from(`\ufeff${ZONE}`, "utf16le")],
  ["with tabs", ZONE.replaceAll(" ", "\t")],
  ["in lower case", ZONE.toLowerCase()],
  ["with no last line end", ZONE.trimEnd()],
])("a zone saved %s", (_how, text) => {
  expect(parseZone(text).map(formatRecord)).toEqual(EXPECTED);
});

test.each([
  ["a 1 A 1.2.3.999", 1, 7, "IPv4"],
  ["a 1 A 1.2.3.4\n\nb 1 BOGUS x", 3, 5, "record type"],
  ["a 1 MX ( 10\n  b c )", 2, 5, "too many"],
  ["a 1 MX 10", 1, 8, "too soon"],
  ['a 1 TXT "x\n"', 1, 9, "not closed"],
  ["a 1 TXT ( x\nb 1 TXT y", 1, 9, "never closed"],
  ["a 1 TXT x )", 1, 11, "closes none"],
  ["a 1 TXT “x”", 1, 9, "typographic"],
  ["a A 1.2.3.4", 1, 5, "no TTL"],
  [" 1 A 1.2.3.4", 1, 2, "no owner"],
  ["a 1 TYPE9999 \\# 2 ab", 1, 19, "not 2"],
  ["a 1 HTTPS 1 . mandatory=port", 1, 15, "mandatory"],
  ["a 1 HTTPS 1 . port=1 port=2", 1, 22, "twice"],
  ["a 1 HTTPS 1 . alpn", 1, 15, "empty"],
  ["$INCLUDE /etc/passwd", 1, 1, "option include"],
  ["$GENERATE 1-2 a$ A 1.2.3.$", 1, 1, "not supported"],
])("%j is refused at %i:%i", (text, line, column, reason) => {
  const expected = { name: "FormatError", code: "BAD_ZONE", line, column, message: expect.stringContaining(reason) };
  expect(() => parseZone(text, { origin: "test" })).toThrow(expect.objectContaining(expected));
});

test.each([
  ...["key123=abc key123=def", "mandatory", "alpn", "port", "ipv4hint", "ipv6hint", "no-default-alpn=abc"],
  ...["mandatory=key123", "mandatory=mandatory", "mandatory=key123,key123 key123=abc"],
])("SVCB refuses %s, as in RFC 9460 D.3", (params) => {
  expect(() => parseRecord(`a SVCB 1 b ${params}`)).toThrow(expect.objectContaining({ code: "BAD_ZONE" }));
});

test("a relative name needs an origin", () => {
  expect(() => parseZone("a 1 A 1.2.3.4")).toThrow("no $ORIGIN");
  expect(parseRecord("a.b MX 1 c")).toEqual({
    name: "a.b",
    type: "MX",
    ttl: 0,
    class: "IN",
    data: { preference: 1, exchange: "c" },
  });
});

test("$INCLUDE has its own origin, names its file in an error, and cannot loop", () => {
  const files = { one: "@ TXT 1\n$ORIGIN other.\n@ TXT 2", bad: "\n@ A x", loop: "$INCLUDE loop" };
  const parse = (text) => parseZone(text, { origin: "test", ttl: 1, include: (path) => files[path] });
  expect(parse('a TXT 0\n$INCLUDE "one" sub\n TXT 3\nb TXT 4').map(({ name }) => name)).toEqual([
    "a.test",
    "sub.test",
    "other",
    "a.test",
    "b.test",
  ]);
  expect(() => parse("$INCLUDE bad")).toThrow("Cannot read bad at line 2, column 5");
  expect(() => parse("$INCLUDE loop")).toThrow("loops");
});

test("LOC and HTTPS have fields", () => {
  const position = {
    latitude: -33.5,
    longitude: 151.25,
    altitude: 10,
    size: 1,
    horizontalPrecision: 10_000,
    verticalPrecision: 10,
  };
  expect(parseRecord("a LOC 33 30 S 151 15 E 10m").data).toEqual(position);
  const params = { alpn: ["h2", "h3"], noDefaultAlpn: true, port: 8443, key99: Uint8Array.of(120) };
  expect(parseRecord('a HTTPS 1 . port=8443 alpn="h2,h3" no-default-alpn key99=x').data).toEqual({
    priority: 1,
    target: ".",
    params,
  });
});
