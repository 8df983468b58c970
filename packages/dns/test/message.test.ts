import { fromHex, toBytes, toHex, toText } from "@pike/buffer";
import { decodeMessage, encodeMessage, formatRecord, joinTxt, parseRecord, RecordType, reverseName } from "@pike/dns";
import { decodeMulticastMessage, joinLabels, splitName } from "@pike/dns/internal";
import packet from "dns-packet";
import { describe, expect, test } from "vitest";

const nameBytes = (name) => toHex(encodeMessage({ questions: [{ name, type: "A" }] }).subarray(12, -4));
const roundTrip = (record) => decodeMessage(encodeMessage({ answers: [{ name: "a", ...record }] })).answers[0];
const question = (hex) => fromHex(`0000 0000 0001 0000 0000 0000 ${hex} 0001 0001`);
const answer = (hex) => fromHex(`0000 8000 0000 0001 0000 0000 00 ${hex}`);

describe("names", () => {
  test.each([
    ["a\\.b.c", "03612e62016300"],
    ["\\000\\255\\\\\\032.X", "0400ff5c20015800"],
    [".", "00"],
  ])("%s goes to %s and back", (name, hex) => {
    expect(nameBytes(name)).toBe(hex);
    expect(decodeMessage(question(hex)).questions[0].name).toBe(name);
  });

  test("an international name goes in its ASCII form", () => {
    expect(nameBytes("_x.Bücher。example.")).toBe(nameBytes("_x.xn--bcher-kva.example"));
  });

  test("255 bytes is the limit", () => {
    const name = (last) => `${"a".repeat(63)}.`.repeat(3) + "b".repeat(last);
    expect(nameBytes(name(61))).toHaveLength(2 * 255);
    expect(() => nameBytes(name(62))).toThrow(RangeError);
  });

  test.each(["a..b", ".a", "a".repeat(64), "a\\", "a\\256", "a\\1", "é b", 5])("%j is refused", (name) => {
    expect(() => nameBytes(name)).toThrow(/label|escape|string/);
  });

  test("an answer that repeats the question's name points to it", () => {
    const name = "www.example.org";
    const bytes = encodeMessage({
      questions: [{ name, type: "MX" }],
      answers: [{ name, type: "CNAME", data: "a.example.org" }],
    });
    expect(toHex(bytes.subarray(33))).toBe("c00c00050001000000000004" + "0161c010");
  });

  test("no pointer leads beyond 16 KiB, and SRV's target is not compressed", () => {
    const answers = Array.from({ length: 1000 }, (_, i) => ({
      name: `host-${i >> 1}.a`,
      type: "TXT",
      data: "x".repeat(30),
    }));
    expect(decodeMessage(encodeMessage({ answers })).answers.map(({ name }) => name)).toEqual(
      answers.map(({ name }) => name),
    );
    expect(toHex(encodeMessage({ answers: [{ name: "a", type: "SRV", data: { port: 1, target: "a" } }] }))).toMatch(
      /0001016100$/,
    );
  });

  test("reverse names", () => {
    expect(reverseName("192.0.2.1")).toBe("1.2.0.192.in-addr.arpa");
    expect(reverseName("2001:db8::1")).toBe(`1.${"0.".repeat(23)}8.b.d.0.1.0.0.2.ip6.arpa`);
  });
});

test.each([
  ["a pointer to itself", question("c00c"), "BAD_POINTER"],
  ["a pointer to its own start", question("0161c00c"), "BAD_POINTER"],
  ["a pointer forwards", question("c00e"), "BAD_POINTER"],
  ["an extended label", question("4100"), "BAD_NAME"],
  ["a long name", question(`3f${"61".repeat(63)}`.repeat(4) + "00"), "BAD_NAME"],
  ["a short header", new Uint8Array(11), "TRUNCATED"],
  ["a short address", answer("0001 0001 00000000 0003 010203"), "TRUNCATED"],
  ["a long address", answer("0001 0001 00000000 0005 0102030405"), "BAD_RECORD"],
  ["a short DS", answer("002b 0001 00000000 0002 0102"), "TRUNCATED"],
  ["OPT among the answers", answer("0029 0200 00000000 0000"), "BAD_RECORD"],
  ["bytes after the end", new Uint8Array(13), "TRAILING_BYTES"],
])("%s is a FormatError", (_what, bytes, code) => {
  expect(() => decodeMessage(bytes)).toThrow(
    expect.objectContaining({ name: "FormatError", code, offset: expect.any(Number) }),
  );
});

describe("records", () => {
  test("a TXT value of 300 bytes is written as 255 + 45", () => {
    const { data } = roundTrip({ type: "TXT", data: "é".repeat(150) });
    expect(data.map(({ length }) => length)).toEqual([255, 45]);
    expect(joinTxt(data)).toBe("é".repeat(150));
  });

  test.each([
    { type: "A", data: "1.2.3.999" },
    { type: "A", data: "::1" },
    { type: "AAAA", data: "1::2::3" },
    { type: "A", data: "1.2.3.4", ttl: -1 },
    { type: "MX", data: "mail" },
    { type: "MX", data: { preference: 65536, exchange: "a" } },
    { type: "DS", data: { keyTag: 1, algorithm: 256, digestType: 1, digest: new Uint8Array(1) } },
    { type: "TLSA", data: { usage: 1, selector: 1, matchingType: 1, certificate: "abcd" } },
    { type: "HINFO", data: { cpu: "x".repeat(256), os: "" } },
    { type: "TXT", data: "x".repeat(70_000) },
    { type: "TXT" },
    { type: "BOGUS", data: new Uint8Array(1) },
  ])("a bad $type is refused", (record) => {
    expect(() => roundTrip(record)).toThrow(`Cannot encode the ${record.type} record of "a"`);
  });

  test("an unknown type, and text that is not UTF-8, lose nothing", () => {
    expect(roundTrip({ type: "TYPE999", data: Uint8Array.of(1, 2) })).toMatchObject({
      type: "TYPE999",
      data: Uint8Array.of(1, 2),
    });
    const line = 'a. 0 IN HINFO "\\255\\128" "\\195\\169"';
    expect(formatRecord(roundTrip(parseRecord(line)))).toBe(line);
    expect(parseRecord(line).data.os).toBe("é");
  });

  test("the result shares no memory with the input, which may be a view", () => {
    const records = ["a TXT abc", "a DS 1 8 2 abcd", "a TLSA 3 1 1 abcd"].map((line) => parseRecord(line));
    const view = Buffer.concat([Buffer.alloc(3), encodeMessage({ answers: records })]).subarray(3);
    const { answers } = decodeMessage(view);
    view.fill(0);
    expect(answers).toStrictEqual(records);
  });

  test("shapes are dns-packet's, in both directions", () => {
    const answers = [
      ...["A 192.0.2.1", "AAAA 2001:db8::1", "NS b", "CNAME b", "DNAME b", "PTR b", "MX 1 b", "TXT a b", "HINFO a b"],
      ...["SOA b c 1 2 3 4 5", "SRV 1 2 3 b", "CAA 128 issue ca", "RP b c", "NAPTR 1 2 s x y b", "DS 1 8 2 abcd"],
      ...["TLSA 3 1 1 abcd", `SSHFP 1 1 ${"ab".repeat(20)}`, "DNSKEY 256 3 8 AAAA", "NSEC b A MX CAA"],
      ...["RRSIG A 8 1 60 2 1 7 b AAAA", "NSEC3 1 0 1 ab 2t7b4g4vsa5smi47k61mv5bv1a22bojr A"],
    ].map((text) => parseRecord(`a 60 ${text}`));
    const theirs = packet.decode(Buffer.from(encodeMessage({ answers })));
    const plain = (value) =>
      JSON.parse(
        JSON.stringify(value, (key, item) =>
          key === "flush" || key === "protocol"
            ? undefined
            : item instanceof Uint8Array
              ? [...item]
              : item?.type === "Buffer"
                ? item.data
                : item,
        ),
      );
    expect(plain(theirs.answers)).toEqual(plain(answers));
    expect(decodeMessage(packet.encode(theirs)).answers).toEqual(answers);
    expect(decodeMessage(encodeMessage(theirs)).answers).toEqual(answers);
  });

  test("types of every age have their constant", () => {
    expect(RecordType).toMatchObject({ MD: 3, "NSAP-PTR": 23, A6: 38, UNSPEC: 103, MAILA: 254, HTTPS: 65, DLV: 32769 });
  });
});

test("the header and EDNS go there and back", () => {
  const options = [
    { type: "NSID", data: toBytes("ns1") },
    { type: "CLIENT_SUBNET", ip: "2001:db8::", sourcePrefixLength: 33, scopePrefixLength: 8 },
    { type: "PADDING", length: 3 },
    { type: "EXTENDED_ERROR", code: 6, text: "bogus" },
    { type: 65001, data: Uint8Array.of(1) },
  ];
  const edns = { udpPayloadSize: 4096, version: 0, dnssecOk: true, options };
  const message = {
    id: 65535,
    type: "response",
    opcode: "NOTIFY",
    rcode: "BADCOOKIE",
    flags: { aa: true, cd: true },
    edns,
  };
  expect(decodeMessage(encodeMessage(message))).toMatchObject(message);
  expect(() => encodeMessage({ rcode: "BADVERS" })).toThrow("without edns");
});

test("multicast DNS has its class bits, UTF-8 labels, and leniency", () => {
  const name = joinLabels(["Café 2.0", "_ipp", "local"]);
  const questions = [{ name, type: "ANY", class: "IN", unicastResponse: true }];
  const answers = [{ name, type: "TXT", ttl: 1, class: "IN", data: [Uint8Array.of(255)], flush: true }];
  const bytes = encodeMessage({ questions, answers });
  expect(decodeMulticastMessage(bytes)).toMatchObject({ questions, answers });
  expect(packet.decode(Buffer.from(bytes)).answers[0]).toMatchObject({ name: "Café 2.0._ipp.local", flush: true });
  expect(splitName(name).map((label) => toText(label))).toEqual(["Café 2.0", "_ipp", "local"]);
  expect(decodeMulticastMessage(answer("0001 0001 00000000 0003 010203")).answers).toEqual([]);
});
