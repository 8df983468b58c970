// All but the files and the Node streams.
export { Deflate, Inflate } from "./incremental.js";
export { compress, compressSync, decompress, decompressSync } from "./one-call.js";
export { createCompressWebStream, createDecompressWebStream } from "./streams.js";
