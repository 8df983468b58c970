import fc from "fast-check";
import { expect, test } from "vitest";
import { Decoder } from "../src/wire/decoder.js";
import { encodeData } from "../src/wire/encode.js";
import { LineDisplay } from "../src/wire/line-display.js";
import { LineEditor } from "../src/wire/line-editor.js";
import { Negotiator } from "../src/wire/negotiator.js";
import { bytesBehind } from "../src/wire/text.js";
import { render } from "./screen.js";

const bytesOf = (...common) =>
  fc
    .array(fc.oneof(fc.constantFrom(...common), fc.constantFrom(...common), fc.nat(255)), { size: "medium" })
    .map((list) => Uint8Array.from(list));
const traffic = bytesOf(255, 255, 250, 240, 251, 13, 10, 0);

function decode(bytes, size, isBinary = false) {
  const events = [];
  const other = (...details) => events.push(details);
  const decoder = new Decoder(
    { onData: (data) => events.push(...data), onCommand: other, onNegotiation: other, onSubnegotiation: other },
    1000,
  );
  decoder.isBinary = isBinary;
  for (let at = 0; at < bytes.length; at += size) decoder.feed(bytes.subarray(at, at + size));
  return events;
}

test("data survives its encoding, but for a CR before a lone LF in text mode", () => {
  fc.assert(
    fc.property(traffic, fc.boolean(), (bytes, isBinary) => {
      const expected = [...bytes].flatMap((byte, at) =>
        !isBinary && byte === 10 && bytes[at - 1] !== 13 ? [13, 10] : byte,
      );
      expect(decode(Buffer.from(encodeData(bytes, isBinary), "latin1"), 3, isBinary)).toEqual(expected);
    }),
  );
});

test("two parties fall silent and agree, whatever they ask and however late it arrives", () => {
  const steps = fc.array(fc.tuple(fc.nat(1), fc.constantFrom(true, false, "deliver")), { size: "medium" });
  fc.assert(
    fc.property(steps, (list) => {
      const inboxes = [[], []];
      const sides = ["local", "remote"];
      const ends = [0, 1].map(
        (end) =>
          new Negotiator({ local: [1], remote: [1] }, { send: (verb) => inboxes[1 - end].push(verb), onChange() {} }),
      );
      const deliver = (end) => inboxes[end].length > 0 && ends[end].receive(inboxes[end].shift(), 1);
      for (const [end, step] of list) {
        if (step === "deliver") deliver(end);
        else ends[end].ask(sides[end], 1, step);
      }
      for (let round = 0; round < 20; round++) deliver(round % 2);
      expect(inboxes).toEqual([[], []]);
      expect(ends.map((one, end) => one.isPending(sides[end], 1))).toEqual([false, false]);
      expect(ends[0].isEnabled("local", 1)).toBe(ends[1].isEnabled("remote", 1));
    }),
  );
});

test("after any keys the screen shows the text around the cursor, within its width", () => {
  const keys = fc.array(
    fc.constantFrom(..."abcdefgh é\x01\x02\x04\x05\x06\b\x0b\x17\x1b", "\x1b[D", "\x1b[A", "long words"),
    { size: "medium" },
  );
  fc.assert(
    fc.property(keys, (list) => {
      const [editor, display] = [new LineEditor(10_000, 5), new LineDisplay()];
      let output = "";
      for (const key of list) {
        for (const character of key) editor.press(character);
        output += display.draw(editor.cells, editor.cursor, 12);
      }
      const { rows, column } = render(output);
      expect(rows).toEqual([
        editor.cells
          .slice(editor.cursor - column)
          .slice(0, 12)
          .join("")
          .trimEnd(),
      ]);
      expect(render(output + display.finish(editor.cells)).rows).toEqual([editor.accept().trimEnd()]);
    }),
  );
});

test("text is traced back to its bytes, even where they are not UTF-8", () => {
  fc.assert(
    fc.property(bytesOf(0x61, 0xc3, 0xa9, 0xe2, 0xf0, 0x9f, 0xef, 0xbf, 0xbd), fc.nat(60), (bytes, cut) => {
      const characters = [...Buffer.from(bytes).toString()];
      const rest = bytes.subarray(bytesBehind(characters.slice(0, cut).join(""), bytes, "utf-8"));
      expect(Buffer.from(rest).toString()).toBe(characters.slice(cut).join(""));
    }),
  );
});
