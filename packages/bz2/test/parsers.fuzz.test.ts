import { compressSync, decompressSync, Inflate } from "@pike/bz2";
import { testParser } from "../../../test/support/fuzz/index.js";

const options = { maxOutputBytes: 2 ** 20 };
const texts = ["", "a".repeat(1000), "the quick brown fox jumps over the lazy dog", [...Array(200).keys()].join()];

testParser("bzip2", {
  samples: texts.map((text) => compressSync(text, { level: 1 })),
  words: ["BZh9", "1AY&SY", "\x17rE8P\x90"],
  parse(bytes) {
    if (bytes.length % 2) return decompressSync(bytes, options);
    const inflate = new Inflate(options);
    for (let at = 0; at < bytes.length; at += 7) inflate.feed(bytes.subarray(at, at + 7)).drain();
    return inflate.end();
  },
});
