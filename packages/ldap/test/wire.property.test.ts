import { concatBytes } from "@pike/buffer";
import { PikeError } from "@pike/core";
import { asyncBackend, Stream } from "@pike/net/internal";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Connection } from "../src/client/connection.js";
import * as ldap from "../src/index.js";
import { ResponseDecoder } from "../src/wire/responses.js";
import { parseAttributeType } from "../src/wire/schema.js";
import { entryMessage, resultMessage } from "./scripted-directory.mjs";

const text = fc.oneof(fc.string(), fc.string({ unit: "binary" }));
const latin1 = (bytes) => Buffer.from(bytes).toString("latin1");
const decode = (input) => new ResponseDecoder().decode(new Uint8Array(Buffer.from(input, "latin1")));
const messages = [
  entryMessage(1, "cn=a", { cn: ["a", "b"], sn: ["x".repeat(200)] }),
  resultMessage(1, 0x65, 0, { cookie: "c" }),
];

test.each([
  ["a filter", ldap.parseFilter, "(&(a=b*\\c3\\a9*)(!(c:dn:1.2:=d))(e>=1))"],
  ["a DN", ldap.canonicalizeDn, 'cn=a\\,\\c3\\a9+sn="b";1.2=#0400'],
  ["a URL", ldap.parseLdapUrl, "ldap://[::1]:1/a%20b?c?one?(d=e)?!f=g"],
  [
    "LDIF",
    ldap.parseLdifChanges,
    "dn: a=b\ncontrol: 1.2 true: x\nchangetype: modify\nadd: c\nc:: /w\n ==\n-\n\ndn: c=d\ne: f\n",
  ],
  ["an attribute type", parseAttributeType, "( 1.2 NAME ( 'a' 'b' ) SYNTAX 1.3{4} SINGLE-VALUE )"],
  ["a time", ldap.parseGeneralizedTime, "20240229120000.5+0100"],
  ["a file time", ldap.parseFileTime, "116444736010000000"],
  ["a SID", ldap.parseSid, "S-1-5-32-544"],
  ["a GUID", ldap.parseGuid, "00112233-4455-6677-8899-aabbccddeeff"],
  ["an entry", decode, latin1(messages[0])],
  ["a result", decode, latin1(messages[1])],
])("%s, however damaged, gives a value or a PikeError", (_, parse, valid) => {
  parse(valid);
  const mutated = fc
    .tuple(
      fc.nat(valid.length),
      fc.nat(3),
      fc.oneof(fc.string({ maxLength: 3 }), fc.uint8Array({ maxLength: 2 }).map(latin1)),
    )
    .map(([at, cut, insert]) => valid.slice(0, at) + insert + valid.slice(at + cut));
  fc.assert(
    fc.property(fc.oneof(text, mutated, mutated), (input) => {
      try {
        parse(input);
      } catch (error) {
        expect(error).toBeInstanceOf(PikeError);
      }
    }),
  );
});

test("the tags keep any text as one value", () => {
  fc.assert(
    fc.property(text, (value) => {
      expect(ldap.parseFilter(ldap.filter`(a=${value})`)).toEqual({ type: "equal", attribute: "a", value });
      expect(ldap.parseDn(ldap.dn`a=${value},b=c`)).toEqual([[{ type: "a", value }], [{ type: "b", value: "c" }]]);
    }),
  );
});

test("LDIF keeps any value at any width", () => {
  fc.assert(
    fc.property(
      text,
      fc.array(fc.oneof(text, fc.uint8Array()), { minLength: 1 }),
      fc.integer({ min: 2, max: 80 }),
      (dn, values, width) => {
        const entry = new ldap.Entry(dn, { a: values });
        expect(ldap.parseLdif(ldap.formatLdif(entry, { width }))[0].toJSON()).toEqual(entry.toJSON());
      },
    ),
  );
});

test("any chunking gives the same responses", async () => {
  const bytes = concatBytes(messages);
  await fc.assert(
    fc.asyncProperty(fc.array(fc.nat(bytes.length)), async (cuts) => {
      const stream = new Stream(asyncBackend, () => ({ write: () => true, destroy() {} }));
      stream.onOpen({ host: "", port: 0 }, { host: "", port: 0 });
      const connection = new Connection(stream, { maxMessageBytes: 1000, maxResultBytes: 1000 });
      function* search() {
        const exchange = yield* connection.start({ name: "search", body: new Uint8Array(), responseTag: 0x65 });
        return [
          (yield* connection.receive(exchange)).entry.getAll("cn"),
          (yield* connection.receive(exchange)).result.controls.length,
        ];
      }
      const outcome = asyncBackend.run(search(), "search");
      [0, ...cuts.sort((a, b) => a - b)].forEach((start, index) => stream.onData(bytes.slice(start, cuts[index])));
      expect(await outcome).toEqual([["a", "b"], 1]);
    }),
  );
});
