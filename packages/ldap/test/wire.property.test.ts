import { concatBytes } from "@pike/buffer";
import { asyncBackend, Stream } from "@pike/net/internal";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Connection } from "../src/client/connection.js";
import * as ldap from "../src/index.js";
import { entryMessage, resultMessage } from "./scripted-directory.mjs";

const text = fc.oneof(fc.string(), fc.string({ unit: "binary" }));
const messages = [
  entryMessage(1, "cn=a", { cn: ["a", "b"], sn: ["x".repeat(200)] }),
  resultMessage(1, 0x65, 0, { cookie: "c" }),
];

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
