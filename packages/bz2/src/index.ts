export { open, openSync, type File, type FileOptions, type FileSync } from "./file.js";
export { Deflate, Inflate } from "./incremental.js";
export { compress, compressSync, decompress, decompressSync } from "./one-call.js";
export type { CompressOptions, DecompressOptions } from "./options.js";
export {
  createCompressStream,
  createCompressWebStream,
  createDecompressStream,
  createDecompressWebStream,
} from "./streams.js";
