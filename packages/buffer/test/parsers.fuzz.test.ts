import { fromHex, sscanf } from "@pike/buffer";
import { BerReader } from "@pike/buffer/ber";
import { equal, ok } from "node:assert/strict";
import { testParser } from "../../../test/support/fuzz/index.js";

const READS = { 1: "readBoolean", 2: "readBigInteger", 4: "readText", 5: "readNull", 6: "readOid", 10: "readInteger" };

function walk(reader) {
  for (let tag; (tag = reader.peekTag()) !== undefined;) {
    if (tag & 0x20) walk(reader.enter(tag)).leave();
    else reader[READS[tag] ?? "readElement"](tag);
  }
  return reader;
}

testParser("BER", {
  samples: [
    "3012 0101ff 02020100 0402c3a9 0500 a003 0a0101",
    "30810b 06092a864886f70d010701",
    "0282000901ffffffffffffffff",
  ].map(fromHex),
  parse: (bytes) => equal(walk(new BerReader(bytes)).offset, bytes.length),
});

const FORMATS = ["%s:%d", "%2c%H", "%s%x", "%[a-z]%f", "%8H%4F", "%s%[0-9]", "%s%f", "%s %s", "%s%d"];
testParser("sscanf", {
  samples: ["host:8080", "ab\x02cd", "pi-3.14e+2 ff", "\0\0\0\0\0\0\0\x01a\x3f\x80\0\0"],
  parse(bytes) {
    for (const format of FORMATS) {
      for (const input of [bytes, bytes.toString()]) ok([undefined, 2].includes(sscanf(input, format)?.length));
    }
  },
});
