// Node's modules load on first use, so the parts that need none of them also run in a browser.
export { runCodec, type Codec, type Steps } from "./codec.js";
export { DecodeRules, type DecodeOptions } from "./decode-rules.js";
export { CompressedFile, type FileFormat } from "./file.js";
export { Compressor, Decompressor } from "./incremental.js";
export type { LineOptions } from "./lines.js";
export { createNodeStream, createWebStream, type NodeStream, type WebStream } from "./streams.js";
export { JobQueue, serveJobs, type Message } from "./jobs.js";
