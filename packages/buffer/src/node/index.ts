// Node's modules load on first use, so the parts that need none of them also run in a browser.
export type { TextEncoding } from "../bytes.js";
export type { CompressedFile } from "./compressed-file.js";
export type { DecodeOptions } from "./decode-rules.js";
export { Compressor, Decompressor } from "./incremental.js";
export type { LineOptions } from "./lines.js";
export type { NodeStream, WebStream } from "./streams.js";
