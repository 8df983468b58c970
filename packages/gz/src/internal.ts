// For the other @pike packages only: this entry point may change in any release.
export { BrotliInflate } from "./brotli.js";
export { Engine, EngineError } from "./engine.js";
