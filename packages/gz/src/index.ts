export { compress, compressSync, decompress, decompressSync } from "./one-call.js";
export { open, openSync, type File, type FileOptions, type FileSync, type GzipFile } from "./file.js";
export { makeHeader, readHeader, type Header, type HeaderInput } from "./header.js";
export { Deflate, Inflate } from "./incremental.js";
export type { CompressOptions, DecompressOptions, Format, Params, Strategy } from "./options.js";
export {
  createCompressStream,
  createCompressWebStream,
  createDecompressStream,
  createDecompressWebStream,
} from "./streams.js";
