export { bitsToBytes, bytesToBits, bytesToIndices } from "../wire/bitfield.js";
export { decode, decodePrefix, decodeWithSpans } from "../wire/decode.js";
export type { DecodeOptions, Dictionary, Span, Value } from "../wire/decode.js";
export { Decoder, type DecoderOptions } from "../wire/decoder.js";
export { encode, type Encodable } from "../wire/encode.js";
export { keyToBytes } from "../wire/text.js";
