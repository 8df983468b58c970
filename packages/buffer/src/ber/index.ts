export type { TextEncoding } from "../bytes.js";
export { BerReader, measureElement, type BerLimits } from "./reader.js";
export { Tag } from "./tags.js";
export { BerWriter } from "./writer.js";
