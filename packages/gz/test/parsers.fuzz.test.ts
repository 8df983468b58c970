import { compressSync, decompressSync, Inflate, readHeader } from "@pike/gz";
import { anyOf, latin1, testParser } from "../../../test/support/fuzz/index.js";

const header = { name: "a.txt", comment: "é", extra: Uint8Array.of(1, 2, 0, 0), mtime: new Date(1e12) };
const forms = [{}, { header }, { header: { ...header, hasCrc: true } }, { format: "zlib" }];
const options = { maxOutputBytes: 2 ** 20 };

function inPieces(bytes) {
  const inflate = new Inflate(options);
  for (let at = 0; at < bytes.length; at += 7) inflate.feed(bytes.subarray(at, at + 7)).drain();
  return inflate.end();
}

testParser("gzip and zlib", {
  samples: [...forms.map((form) => compressSync("abc".repeat(20), form)), latin1(compressSync("a")).repeat(2)],
  parse: (bytes) => anyOf(bytes, readHeader, inPieces, () => decompressSync(bytes, options)),
});
