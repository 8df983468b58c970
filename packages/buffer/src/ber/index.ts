export { BerReader, measureElement, type BerLimits } from "./reader.js";
export { Tag } from "./tags.js";
export { BerWriter } from "./writer.js";
