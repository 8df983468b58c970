// The inner loops of bzip2, in AssemblyScript. src/kernel.ts is the only caller, and describes each export.
export { updateCrc } from "./crc";
export { blockCrc, blockLength, isRandomised, origin, position, readHeader, readSymbols } from "./decode";
export { encodeBlock } from "./encode";
export { INPUT, OUTPUT, PACKED } from "./memory";
export { collapseRuns, consumed, expandRuns } from "./runs";
export { unsortBlock } from "./unsort";
