export { compareBytes, concatBytes, fromHex, toBytes, toHex, toText } from "./bytes.js";
export type { ByteOrder, TextEncoding } from "./bytes.js";
export { sprintf, sprintfBytes } from "./format/sprintf.js";
export { sscanf } from "./format/sscanf.js";
export type { Fields } from "./format/types.js";
export { ByteReader } from "./reader.js";
export { ByteWriter } from "./writer.js";
