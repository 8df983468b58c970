import { FormatError } from "@pike/core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { formatStructure } from "../src/wire/body-structure.js";
import { formatEnvelope } from "../src/wire/envelope.js";
import { decodeName, encodeName, nameMatcher } from "../src/wire/mailbox-name.js";
import { parseMessage, sectionOf } from "../src/wire/mime.js";
import { parseCommand } from "../src/wire/parse-command.js";
import { bodyText, headerText } from "../src/wire/search-text.js";
import { note, start } from "./support.js";

const joined = (...pieces) => fc.array(fc.constantFrom(...pieces), { size: "medium" }).map((list) => list.join(""));
const COMMANDS = [
  "a UID FETCH 1:*,3 (FLAGS BODY.PEEK[1.2.HEADER.FIELDS (To {2}\r\ncc)]<0.10>)",
  'a SEARCH CHARSET UTF-8 OR (NOT SEEN 1:3) HEADER x "y\\"" SINCE 1-Feb-1994',
  'a APPEND &AOk- (\\Seen x) "17-Jul-1996 02:44:25 -0700" {2+}\r\nhi',
  "a STORE 1 +FLAGS.SILENT (\\Deleted)",
];
const mutated = fc
  .tuple(fc.constantFrom(...COMMANDS), fc.nat(80), fc.nat(3), fc.string({ unit: "binary", maxLength: 2 }))
  .map(([text, at, cut, added]) => text.slice(0, at) + added + text.slice(at + cut));

test("any input is a command or a FormatError", () => {
  fc.assert(
    fc.property(fc.oneof(mutated, mutated, fc.uint8Array()), (input) => {
      let outcome;
      try {
        outcome = parseCommand(input);
      } catch (error) {
        outcome = error;
      }
      expect(outcome instanceof FormatError || outcome.tag?.length > 0).toBe(true);
    }),
  );
});

test("any message gives balanced responses of single bytes, and sections that make it up", () => {
  const messages = joined(
    "Content-Type: multipart/mixed; boundary=b\r\n",
    "Content-Type: message/rfc822\n",
    "Content-Type: text/plain; charset=utf-16\n",
    "\r\n",
    "\n",
    "--b\r\n",
    "--b--",
    "To: ",
    "Content-Disposition: ",
    "=?gbk?b?/w?=",
    ...'"()<>@,:;=\\ x\0\xff',
  );
  fc.assert(
    fc.property(messages, (message) => {
      const root = parseMessage(message, { maxMimeDepth: 3, maxMimeParts: 8 });
      expect(sectionOf(root, { path: [], piece: "HEADER" }) + sectionOf(root, { path: [], piece: "TEXT" })).toBe(
        message,
      );
      expect(message).toContain(sectionOf(root, { path: [1, 1] }) ?? "");
      expect(headerText(root) + bodyText(root)).toBeTypeOf("string");
      const response = formatEnvelope(root) + formatStructure(root, true);
      expect(response).not.toMatch(/[^\x01-\xff]/);
      const token = /[()]|"(?:[ !#-[\]-~]|\\["\\])*"|\{(\d+)\}\r\n|NIL|\d+| /y;
      let depth = 0;
      while (token.lastIndex < response.length) {
        const [text, length = 0] = token.exec(response);
        token.lastIndex += Number(length);
        depth += text === "(" ? 1 : text === ")" ? -1 : 0;
      }
      expect(depth).toBe(0);
    }),
  );
});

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
