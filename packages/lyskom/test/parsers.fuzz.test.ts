import { ByteReader, toBytes } from "@pike/buffer";
import { PikeError } from "@pike/core";
import { equal } from "node:assert/strict";
import { inAnyChunks, testParser, valueOrRefusal } from "../../../test/support/fuzz/index.js";
import { Framer } from "../src/wire/framer.js";
import { decodeMessage, decodeResult } from "../src/wire/messages.js";
import { decodeText } from "../src/wire/text.js";

const TIME = "1 2 3 4 5 99 5 154 0";
const STAT = `${TIME} 6 1 9 0 3 { 0 7 6 1 9 ${TIME} } 1 { 1 1 6 ${TIME} 00000000 0 24Htext/plain;charset=utf-8 }`;

function frame(chunks) {
  const [framer, reader, messages] = [new Framer(2 ** 20), new ByteReader(), []];
  for (const chunk of chunks) {
    reader.push(new Uint8Array(chunk));
    for (let message; (message = framer.next(reader));) messages.push(message);
  }
  return messages;
}

testParser("LysKOM messages", {
  samples: [`=1 ${STAT}\n`, `:18 15 4 ${STAT}\n:3 12 0 6 3Ha\nb\n`, "=2 1 7 1 1 1 2 { 1003 0 }\n%3 14 9\n"],
  words: ["%% No connections left.\n", "*", "{", "}"],
  parse(bytes) {
    for (const tokens of inAnyChunks(bytes, frame)) {
      const reply = decodeMessage(tokens, "latin1");
      if (!reply?.data) continue;
      valueOrRefusal(() => decodeResult("localToGlobal", reply, "latin1"));
      const stat = valueOrRefusal(() => decodeResult("getTextStat", reply, "latin1"));
      if (!(stat instanceof PikeError)) equal(decodeText(1, stat, toBytes("a\nb"), "latin1").bytes.length, 3);
    }
  },
});
