import { ok } from "node:assert/strict";
import { inAnyChunks, testParser } from "../../../test/support/fuzz/index.js";
import { Decoder } from "../src/wire/decoder.js";
import { LineDisplay } from "../src/wire/line-display.js";
import { LineEditor } from "../src/wire/line-editor.js";

function decode(chunks) {
  let events = "";
  const other = (...details) => (events += `<${details.map((each) => each?.join?.() ?? each)}>`);
  const onData = (data) => data.forEach((byte) => (events += ` ${byte}`));
  const decoder = new Decoder({ onData, onCommand: other, onNegotiation: other, onSubnegotiation: other }, 1000);
  for (const chunk of chunks) decoder.feed(chunk);
  return events;
}

testParser("TELNET commands and keys", {
  samples: [
    "a\r\0b\r\n\xff\xff\xff\xfb\x01\xff\xfa\x1f\0\xff\xff\0\x18\xff\xf0\xff\xf4",
    "one two\x01\x1b[C\x1b[3~\x1bOD\x17\x0b\x05\xc3\xa9\b\x1b[A",
  ],
  parse(bytes) {
    const editor = new LineEditor(1000, 5);
    for (const character of bytes.toString()) editor.press(character);
    ok(editor.cursor >= 0 && editor.cursor <= editor.cells.length);
    new LineDisplay().draw(editor.cells, editor.cursor, 12);
    inAnyChunks(bytes, decode);
  },
});
