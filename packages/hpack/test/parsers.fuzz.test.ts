import { Context, huffmanDecode } from "@pike/hpack";
import { ok } from "node:assert/strict";
import { testParser, valueOrRefusal } from "../../../test/support/fuzz/index.js";

const fields = [
  [":method", "GET"],
  [":path", "/a/long/path"],
  ["x-a", "\xff\0"],
  ["cookie", "c", "never-indexed"],
  ["x-a", "\xff\0"],
];

testParser("HPACK", {
  samples: [new Context().encode(fields), "\x20\x3f\xe1\x1f\x40\x01a\x01b\xbe\x0f\x2f\x01c"],
  parse(bytes) {
    valueOrRefusal(() => huffmanDecode(bytes));
    const context = new Context();
    for (const field of [...context.decode(bytes), ...context.decode(bytes)]) {
      ok(typeof field[0] === "string" && typeof field[1] === "string");
    }
    ok(context.tableSize <= 4096);
  },
});
