import { formatMessage, parseMessage } from "@pike/irc";
import fc from "fast-check";
import { expect, test } from "vitest";
import { splitText } from "../src/wire/split.js";

const made = (...units) => fc.string({ unit: fc.constantFrom(...units), maxLength: 80, size: "max" });

test("odd tags and spacing are read as IRCv3 says", () => {
  const { tags, ...rest } = parseMessage("@a=1;a=\\b\\;__proto__=x;c  :n  privmsg  #a  ::) ");
  expect(Object.entries(tags)).toEqual([
    ["a", "b"],
    ["__proto__", "x"],
    ["c", ""],
  ]);
  expect(rest).toEqual({ source: "n", command: "PRIVMSG", params: ["#a", ":) "] });
});

test("what is written reads back", () => {
  fc.assert(
    fc.property(made(..."a; \\\r\n=:s"), made(..."a :@é"), (value, last) => {
      const message = { tags: { "+a/b": value }, source: "n!u@h", command: "X", params: ["a:", last] };
      expect(parseMessage(formatMessage(message))).toEqual(message);
    }),
  );
});

test("pieces fit, make up the text, and keep characters whole", () => {
  const count = (text) => [...new Intl.Segmenter().segment(text)].length;
  fc.assert(
    fc.property(made("a", " ", "é", "e\u0301", "日", "🇸🇪", "👨‍👩‍👧"), fc.integer({ min: 4, max: 60 }), (text, max) => {
      const pieces = splitText(text, max);
      expect(pieces.join("")).toBe(text);
      for (const piece of pieces) expect(piece.isWellFormed() && Buffer.byteLength(piece) <= max).toBe(true);
      if (max >= 18) expect(pieces.reduce((sum, piece) => sum + count(piece), 0)).toBe(count(text));
    }),
  );
});

test("the example of escapes in IRCv3's message-tags is read and written", () => {
  const line = String.raw`@+example=raw+:=,escaped\:\s\\ :irc.example.com NOTICE #channel :Message`;
  const message = parseMessage(line);
  expect({ ...message.tags }).toEqual({ "+example": "raw+:=,escaped; \\" });
  expect(formatMessage(message).split(" ")[0]).toBe(line.split(" ")[0]);
});
