import { Readable } from "node:stream";
import { text } from "node:stream/consumers";
import { createDecodeStream, decode, encode } from "@pike/charset";

export const title = "charset: from EBCDIC to Shift_JIS";

export function blocking() {
  const record = encode("Grüße", "cp037");
  console.log(`In EBCDIC, "${decode(record, "cp037")}" is ${Buffer.from(record).toString("hex")}`);
}

export async function awaiting() {
  const pieces = Array.from(encode("日本語", "shift_jis"), (byte) => Uint8Array.of(byte));
  const decoded = await text(Readable.from(pieces).pipe(createDecodeStream("shift_jis")));
  console.log(`${pieces.length} bytes of Shift_JIS, streamed one at a time, are "${decoded}"`);
}
