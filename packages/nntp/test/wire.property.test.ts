import fc from "fast-check";
import { expect, test } from "vitest";
import { parseArticle } from "../src/wire/article.js";
import { compose } from "../src/wire/compose.js";

const pointer = { number: 1, messageId: "<a@b>" };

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
