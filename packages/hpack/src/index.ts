export { Context, type ContextOptions } from "./context.js";
export type { Field, FieldInput, Indexing } from "./field.js";
export { huffmanDecode, huffmanEncode } from "./huffman.js";
export { STATIC_TABLE } from "./static-table.js";
export { createDecodeWebStream, createEncodeWebStream } from "./streams.js";
export { DEFAULT_TABLE_SIZE } from "./table.js";
