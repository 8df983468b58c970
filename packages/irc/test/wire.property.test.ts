import { formatMessage, parseMessage } from "@pike/irc";
import fc from "fast-check";
import { expect, test } from "vitest";
import { damaged, valueOrRefusal } from "../../../test/support/fuzz.js";
import { interpret } from "../src/wire/interpret.js";
import { Roster } from "../src/wire/roster.js";
import { splitText } from "../src/wire/split.js";

const made = (...units) => fc.string({ unit: fc.constantFrom(...units), maxLength: 80, size: "max" });
const LINES = [
  ":s.t 005 me PREFIX=(ov)@+ CHANMODES=b,k,l,n :ok",
  ":s.t 353 me = #a :@me +bo cy!c@h",
  "@a=b\\s;time=x :bo!b@h PRIVMSG #a :\x01ACTION hi",
  ...[
    ":me JOIN #b",
    ":bo JOIN #b",
    ":me PART #a",
    ":bo NICK cy",
    ":cy QUIT",
    ":bo KICK #a cy",
    ":bo MODE #a +ok-v cy k bo",
  ],
];

test("odd tags and spacing are read as IRCv3 says", () => {
  const { tags, ...rest } = parseMessage("@a=1;a=\\b\\;__proto__=x;c  :n  privmsg  #a  ::) ");
  expect(Object.entries(tags)).toEqual([
    ["a", "b"],
    ["__proto__", "x"],
    ["c", ""],
  ]);
  expect(rest).toEqual({ source: "n", command: "PRIVMSG", params: ["#a", ":) "] });
});

test("any lines give events or a PikeError, and the roster's count stays true", () => {
  fc.assert(
    fc.property(
      fc.array(fc.oneof(damaged(...LINES), fc.constantFrom(...LINES)), { maxLength: 40, size: "max" }),
      (lines) => {
        const roster = new Roster();
        for (const line of [":s.t 001 me :Hi", ":me JOIN #a", ...lines])
          valueOrRefusal(() => interpret(roster, parseMessage(line), 0));
        const entries = [...roster.channels.values()].reduce((sum, { members }) => sum + members.size + 1, 0);
        expect(roster.size).toBe(entries + roster.features.values.size);
      },
    ),
  );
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
