import { decode, decoder, encode, listCharsets } from "@pike/charset";
import { equal, ok } from "node:assert/strict";
import { inAnyChunks, latin1, testParser } from "../../../test/support/fuzz/index.js";
import { FRAGMENTS } from "./support.js";

const TEXT = "aZ09 \n+-&~{}\\€¥éÊЖαά日本語かｱ丂中换乂한갂\u0304\u309a\ufeff\u{20021}😀";
const FAMILIES = {
  "Unicode forms": /^(utf|ucs)/,
  "ISO 2022 and HZ": /^(iso-2022|hz)/,
  "multi-byte charsets": /^(iso-ir-(58|149|165)|euc|gb[k\d]|big5|shift|windows-31j|cp949|jis_x02)/,
  "single-byte charsets": /^/,
};
const WEB = ["shift_jis", "euc-jp", "iso-2022-jp", "gbk", "gb18030", "big5", "utf-8", "utf-16le", "windows-1252"];
const names = listCharsets().map(({ name }) => name);
const onInvalid = (bad, offset) => `<${bad.length}@${offset}>`;

for (const [family, pattern] of Object.entries(FAMILIES)) {
  const members = names.filter((name) => Object.values(FAMILIES).find((each) => each.test(name)) === pattern);
  const choices = members.flatMap((name) => [[name, false], ...(WEB.includes(name) ? [[name, true]] : [])]);
  testParser(family, {
    // The first two bytes choose the charset and the options.
    samples: choices.map(
      ([name, web], index) =>
        String.fromCharCode(index & 255, index >> 8) + latin1(encode(TEXT, name, { web, replacement: "" })),
    ),
    words: FRAGMENTS,
    parse(bytes) {
      if (bytes.length < 2) return;
      const [name, web] = choices[(bytes.readUint16LE() & 0x3fff) % choices.length];
      const options = { web, sniffBom: bytes[1] >= 0x80, onInvalid: bytes[1] & 0x40 ? undefined : onInvalid };
      const text = inAnyChunks(bytes.subarray(2), (chunks) => {
        const stream = decoder(name, options);
        return chunks.map((chunk) => stream.feed(chunk).drain()).join("") + stream.end();
      });
      equal(decode(bytes.subarray(2), name, options), text);
      ok(text.isWellFormed());
    },
  });
}
