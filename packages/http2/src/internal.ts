// For the other @pike packages only: this entry point may change in any release.
export type { Exchange } from "./client/exchange.js";
export { Multiplexer } from "./client/multiplexer.js";
export { CONNECTION_FIELDS } from "./wire/fields.js";
