import fc from "fast-check";
import { expect, test } from "vitest";
import { decodeName, encodeName, nameMatcher } from "../src/wire/mailbox-name.js";
import { note, start } from "./support.js";

test("names survive their coding", () => {
  fc.assert(fc.property(fc.string({ unit: "binary" }), (name) => decodeName(encodeName(`x${name}`)) === `x${name}`));
});

test("wildcards match as the equivalent expression does", () => {
  const short = (...units) => fc.string({ unit: fc.constantFrom(...units), maxLength: 5 });
  fc.assert(
    fc.property(short(..."a/*%"), short(..."ab/"), (pattern, name) => {
      const expression = new RegExp(`^${pattern.replaceAll("*", ".*").replaceAll("%", "[^/]*")}$`);
      expect(nameMatcher(pattern)(name)).toBe(expression.test(name));
    }),
  );
});

test("a command gets the same answer however it is cut", async () => {
  const { socket, next } = await (await start({ messages: [note("é"), note("b")] })).open();
  await fc.assert(
    fc.asyncProperty(fc.nat(34), async (cut) => {
      const bytes = Buffer.from("t SEARCH SUBJECT {2+}\r\né UNSEEN\r\n");
      await socket.write(bytes.subarray(0, cut));
      await new Promise(setImmediate);
      await socket.write(bytes.subarray(cut));
      expect([await next(), await next()]).toEqual(["* SEARCH 1", "t OK SEARCH completed"]);
    }),
  );
});
