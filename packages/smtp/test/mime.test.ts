import { composeMailSync, parseAddresses, parseMail } from "@pike/smtp";
import { createHash, generateKeyPairSync } from "node:crypto";
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { lacksVectors, vectorPath } from "../../../test/support/needs.mjs";
import { dialogue, mail, textOf } from "./support.js";

test("addresses as people type them", () => {
  const text = 'Ann Lee <a@x.test>, "Roe, \\"Bo\\"" <b@x.test>; c@x.test (Cy), Team: "d e"@x.test, <f@[127.0.0.1]>;, ';
  expect(parseAddresses(text)).toEqual([
    { name: "Ann Lee", address: "a@x.test" },
    { name: 'Roe, "Bo"', address: "b@x.test" },
    { name: "Cy", address: "c@x.test" },
    { address: '"d e"@x.test' },
    { address: "f@[127.0.0.1]" },
  ]);
  for (const bad of ["Roe, Bo <b@x>", "a@x b@x", "a@x <b@x>", "<a@x> <b@x>", '"a <b@x>', "<>", "a@é/x"]) {
    expect(() => parseAddresses(bad), bad).toThrow(expect.objectContaining({ code: "BAD_ADDRESS" }));
  }
});

test("an attachment's name is given both ways", () => {
  const text = textOf(composeMailSync({ ...mail, attachments: [{ filename: "é.txt", content: "x" }] }));
  expect(text).toContain("filename*=utf-8''%C3%A9.txt");
  expect(text).toContain('name="=?utf-8?B?w6kudHh0?="');
});

test("a line with an encoded word has at most 76 characters", async () => {
  const name = "é".repeat(22) + "a".repeat(30);
  const headers = { "X-Long-Description": name, [`X-${"n".repeat(70)}`]: name };
  const raw = composeMailSync({ ...mail, replyTo: { name, address: "a@x.test" }, subject: name, headers });
  expect(textOf(raw).match(/^(?=.*=\?).{77,}/gm)).toBeNull();
  expect(await parseMail(raw)).toMatchObject({ replyTo: [{ name }], subject: name });
});

test("encoded words leave the structure of a caller's header readable", () => {
  const headers = { Sender: "é <a@bücher.test>", "List-Id": "é <l.x.test>", References: ["<1@x>", "<2@x>"] };
  expect(textOf(composeMailSync({ ...mail, headers }))).toContain(
    "Sender: =?utf-8?B?w6k=?= <a@xn--bcher-kva.test>\r\nList-Id: =?utf-8?B?w6k=?= <l.x.test>\r\nReferences: <1@x> <2@x>\r\n",
  );
  for (const bad of [{ "List-Unsubscribe": "<https://é.test>" }, { "In-Reply-To": "<é@x>" }, { "List-Id": "<é>" }])
    expect(() => composeMailSync({ ...mail, headers: bad })).toThrow("must be ASCII");
  const link = `<https://x.test/${"a".repeat(920)}>`;
  expect(textOf(composeMailSync({ ...mail, headers: { "List-Unsubscribe": link } }))).toContain(link);
});

test("DKIM's body hash is that of the example in RFC 8463", () => {
  const dkim = { domain: "x.test", selector: "s", privateKey: generateKeyPairSync("ed25519").privateKey };
  const text = "Hi.\n\nWe lost the game.  Are you hungry yet?\n\nJoe.\n\n";
  expect(textOf(composeMailSync({ ...mail, text }, { dkim }))).toContain(
    "bh=2jUSOH9NhtVGCQWNr9BrIAPreKQjO6Sn7XIkfJVOzv8=;",
  );
});

test.each([
  ["plain", "7bit"],
  ["x".repeat(999), "quoted-printable"],
  ["a rather long café", "quoted-printable"],
  ["日本語", "base64"],
])("the transfer encoding of text %#", (text, encoding) => {
  expect(textOf(composeMailSync({ ...mail, text }))).toContain(`Content-Transfer-Encoding: ${encoding}\r\n`);
});

test.each(["windows-1252", "ISO-8859-1", "x-unknown"])(
  "%s has curly quotes, and UTF-8 keeps its controls",
  async (label) => {
    const raw = `Subject: =?${label}?Q?=93a=94?= =?utf-8?Q?=C2=93?=\r\nContent-Type: text/plain; charset=${label}\r\n\r\n\x80\r\n`;
    expect(await parseMail(Buffer.from(raw, "latin1"))).toMatchObject({ subject: "“a”\u0093", text: "€\n" });
  },
);

describe.skipIf(lacksVectors("mail"))("public messages", () => {
  const leaves = (part) => part.parts?.flatMap(leaves) ?? [part];

  test("arrive unchanged, and parse as Python reads them", async () => {
    const { say, messages } = await dialogue();
    const expected = Object.entries(JSON.parse(readFileSync(vectorPath("mail", "expected.json"), "utf8")));
    expect(expected).toHaveLength(8);
    for (const [name, tree] of expected) {
      const raw = readFileSync(vectorPath("mail", name));
      await say(`MAIL FROM:<>\r\nRCPT TO:<b@example.test>\r\nBDAT ${raw.length} LAST\r\n`, 2);
      await say(raw);
      expect(raw.equals(messages.at(-1).raw), name).toBe(true);
      const parsed = await messages.at(-1).parse();
      expect(parsed.subject, name).toBe(tree.subject);
      for (const { filename, sha256, text } of leaves(tree)) {
        const attachment = parsed.attachments.find((each) => each.filename === (filename ?? "Список.doc"));
        if (filename || attachment)
          expect(createHash("sha256").update(attachment.content).digest("hex"), name).toBe(sha256);
        else expect(parsed.text ?? "", name).toContain(text.replaceAll("\r\n", "\n"));
      }
    }
  });
});
