import fc from "fast-check";
import { expect, test } from "vitest";
import { damaged, valueOrRefusal } from "../../../test/support/fuzz.js";
import { parseArticle } from "../src/wire/article.js";
import { compose } from "../src/wire/compose.js";
import * as responses from "../src/wire/responses.js";

const pointer = { number: 1, messageId: "<a@b>" };

test.each([
  ["parseStatus", "211 1 2 3 a.b"],
  ["parseGroup", "a.b 0003 0001 y"],
  ["parseDescription", "a.b\tAbout"],
  ["parseSelection", "1 2 3 a.b"],
  ["parsePointer", "3 <a@b> here"],
  ["parseOverview", "3\t=?utf-8?Q?=C3=A9?=\tF\tD\t<a@b>\t<c@d>\t1\t2\tXref: x"],
  ["parseTime", "19990623135624"],
])("%s gives sound numbers or a PikeError", (name, sample) => {
  expect(responses[name](sample)).toBeTruthy();
  fc.assert(
    fc.property(damaged(sample), (line) => {
      const value = valueOrRefusal(() => responses[name](line, "a.b")) ?? {};
      expect(value instanceof Date ? [value.getTime()] : Object.values(value)).not.toContain(NaN);
    }),
  );
});

test("any article ends with its body", () => {
  fc.assert(
    fc.property(damaged("A: =?utf-8?B?w6k=?=\r\n b\r\n\r\nbody\r\n"), (text) => {
      const article = parseArticle(pointer, Buffer.from(text, "latin1"));
      for (const [name] of article.headers) expect(article.get(name)).toBeTypeOf("string");
      expect(text.endsWith(Buffer.from(article.body).toString("latin1"))).toBe(true);
    }),
  );
});

test("what is composed has short lines and a 7-bit head, and reads back", () => {
  const line = fc.string({ unit: fc.constantFrom(...'a é😀"=?_', "=?utf-8?Q?x?=", "é".repeat(200)), maxLength: 30 });
  fc.assert(
    fc.property(line, line, (words, text) => {
      const subject = `(${words})`;
      const raw = compose({ from: "Å <a@b>", newsgroups: ["a", "b"], subject, text }, "id", new Date(0));
      const article = parseArticle(pointer, raw);
      expect([article.get("subject"), article.get("from")]).toEqual([subject, "Å <a@b>"]);
      expect(article.headers.join()).toMatch(/^[ -~]+$/);
      const body = Buffer.from(article.body).toString();
      expect(
        article.get("content-transfer-encoding") === "base64" ? Buffer.from(body, "base64").toString() : body,
      ).toBe(text);
      expect(Buffer.from(raw).toString("latin1")).not.toMatch(/^.{999}/m);
    }),
  );
});
