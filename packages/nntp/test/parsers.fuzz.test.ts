import { equal, ok } from "node:assert/strict";
import { anyOf, latin1, testParser } from "../../../test/support/fuzz/index.js";
import { parseArticle } from "../src/wire/article.js";
import * as responses from "../src/wire/responses.js";

const NAMES = [
  "parseStatus",
  "parseGroup",
  "parseSelection",
  "parsePointer",
  "parseOverview",
  "parseTime",
  "parseDescription",
];
const soundly = (name) => (line) => {
  const value = responses[name](line, "a.b");
  ok(!(value instanceof Date ? [value.getTime()] : Object.values(value)).includes(NaN));
};

testParser("NNTP responses", {
  samples: [
    "211 1 2 3 a.b",
    "a.b 0003 0001 y",
    "a.b\tAbout",
    "1 2 3 a.b",
    "3 <a@b> here",
    "3\t=?utf-8?Q?=C3=A9?=\tF\tD\t<a@b>\t<c@d>\t1\t2\tXref: x",
    "19990623135624",
  ],
  parse: (bytes) => anyOf(bytes.toString(), ...NAMES.map(soundly), (line) => responses.parseCapabilities([line])),
});

testParser("news articles", {
  samples: [
    "A: =?utf-8?B?w6k=?=\r\n =?iso-8859-1?q?=E9_?= b\r\nContent-Type: text/plain; charset=koi8-r\r\n\r\nbody\r\n",
  ],
  parse(bytes) {
    const article = parseArticle({ number: 1, messageId: "<a@b>" }, bytes);
    for (const [name] of article.headers.slice(0, 5)) equal(typeof article.get(name), "string");
    ok(latin1(bytes).endsWith(latin1(article.body)));
  },
});
