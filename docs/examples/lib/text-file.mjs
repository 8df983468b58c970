import { decode } from "@pike/charset";
import { readFileSync } from "node:fs";

/** A file that someone typed: UTF-8, or UTF-16 with a byte-order mark. Anything else is an error, not a guess. */
export function readTextFile(path) {
  const bytes = readFileSync(path);
  try {
    const text = decode(bytes, "utf-8", { sniffBom: true });
    if (text.includes("\0")) throw new Error("it holds zero bytes");
    return text;
  } catch (error) {
    throw new Error(`${path}: ${error.message}. Save it as UTF-8`, { cause: error });
  }
}
