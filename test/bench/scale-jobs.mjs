// Each job takes a size and prepares its input. What it returns does the work.
import * as bencoding from "@pike/bittorrent/bencoding";
import { ByteReader } from "@pike/buffer";
import * as bz2 from "@pike/bz2";
import * as charset from "@pike/charset";
import * as dns from "@pike/dns";
import * as hpack from "@pike/hpack";
import { HeaderParser } from "@pike/http";
import { parseCommand } from "@pike/imap";
import * as ldap from "@pike/ldap";
import * as smtp from "@pike/smtp";
import { createCertificateSync, readCertificates } from "@pike/ssl";

const repeat = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const on = (input, work) => () => work(input);

export const jobs = {
  "A line that arrives 10 bytes at a time": [
    100_000,
    (size) => () => {
      const reader = new ByteReader();
      for (let i = 0; i < size; i++) reader.push(new Uint8Array(10));
      return reader.readBytes();
    },
  ],
  "An HTTP head that arrives a line at a time": [
    5000,
    (size) =>
      on(
        ["GET / HTTP/1.1\r\n", ...repeat(size, (i) => `x-${i}: v\r\n`), "\r\n"].map((line) => Buffer.from(line)),
        (lines) => {
          const parser = new HeaderParser({ maxHeaderBytes: Infinity });
          return lines
            .map((line) => parser.feed(line))
            .at(-1)
            .headers.get("x-1");
        },
      ),
  ],
  "HPACK: one block of many fields": [
    10_000,
    (size) =>
      on(
        repeat(size, (i) => ["x-name", `value ${i}`]),
        (fields) => new hpack.Context({ maxHeaderListSize: Infinity }).decode(new hpack.Context().encode(fields)),
      ),
  ],
  "bzip2 of two letters in turn": [
    1_000_000,
    (size) => on(Buffer.alloc(size, "ab"), (bytes) => bz2.decompressSync(bz2.compressSync(bytes))),
  ],
  "ISO-2022-JP that switches at each letter": [
    100_000,
    (size) => on("a日".repeat(size), (text) => charset.decode(charset.encode(text, "iso-2022-jp"), "iso-2022-jp")),
  ],
  "A zone file": [
    10_000,
    (size) => on(repeat(size, (i) => `h${i}.test. 60 MX 1 m${i}.test.\n`).join(""), dns.parseZone),
  ],
  "LDIF with one large group": [
    10_000,
    (size) =>
      on(`dn: cn=g\n${repeat(size, (i) => `member: uid=u${i},dc=test\n`).join("")}`, (text) =>
        ldap.formatLdif(ldap.parseLdif(text)),
      ),
  ],
  "An LDAP filter": [10_000, (size) => on(`(|${repeat(size, (i) => `(uid=u${i})`).join("")})`, ldap.formatFilter)],
  "A list of mail addresses": [
    5000,
    (size) => on(repeat(size, (i) => `"N, ${i}" <u${i}@a.test>`).join(), smtp.parseAddresses),
  ],
  "A mail whose text is one line": [
    200_000,
    (size) => on({ from: "a@a.test", to: "b@a.test", text: "abcdé ".repeat(size) }, smtp.composeMailSync),
  ],
  "An IMAP sequence set": [20_000, (size) => on(`a FETCH ${repeat(size, (i) => 2 * i + 1)} FLAGS`, parseCommand)],
  "A bencoded dictionary": [
    10_000,
    (size) =>
      on(Object.fromEntries(repeat(size, (i) => [`key ${i}`, i])), (value) =>
        bencoding.decode(bencoding.encode(value)),
      ),
  ],
  "A PEM bundle": [100, (size) => on(createCertificateSync({ names: ["a.test"] }).cert.repeat(size), readCertificates)],
};
