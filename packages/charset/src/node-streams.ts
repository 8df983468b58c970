import type { Transform, TransformCallback } from "node:stream";
import { decoder } from "./decoder.js";
import { encoder } from "./encoder.js";
import type { DecodeOptions, EncodeOptions } from "./options.js";

/** A Node `Transform` from bytes to strings. Piped to a file or socket, they are written as UTF-8. */
export function createDecodeStream(charset: string, options?: DecodeOptions): Transform {
  const converter = decoder(charset, options);
  const { Transform } = process.getBuiltinModule("node:stream");
  return new Transform({
    encoding: "utf8",
    // So that text written by mistake is refused, and not decoded from its UTF-8.
    decodeStrings: false,
    transform: (bytes: Uint8Array, _encoding, done) => settle(done, () => converter.feed(bytes).drain()),
    flush: (done) => settle(done, () => converter.end()),
  });
}

/** A Node `Transform` from strings to bytes. Bytes that are written to it are read as UTF-8, which must be valid. */
export function createEncodeStream(charset: string, options?: EncodeOptions): Transform {
  const converter = encoder(charset, options);
  const utf8 = decoder("utf-8");
  let isReadingBytes = false;
  const textOf = (piece: string | Uint8Array): string => {
    const unfinished = isReadingBytes && typeof piece === "string" ? utf8.end() : "";
    isReadingBytes = typeof piece !== "string";
    return typeof piece === "string" ? unfinished + piece : utf8.feed(piece).drain();
  };
  const { Transform } = process.getBuiltinModule("node:stream");
  return new Transform({
    decodeStrings: false,
    transform: (piece: string | Uint8Array, _encoding, done) =>
      settle(done, () => converter.feed(textOf(piece)).drain()),
    flush: (done) => settle(done, () => converter.feed(textOf("")).end()),
  });
}

function settle(done: TransformCallback, convert: () => string | Uint8Array): void {
  let piece;
  try {
    piece = convert();
  } catch (error) {
    return done(error as Error);
  }
  done(null, piece.length > 0 ? piece : undefined);
}
