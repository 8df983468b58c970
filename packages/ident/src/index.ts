export { lookup, lookupSync, type Connected, type LookupOptions } from "./client/lookup.js";
export type { Identity } from "./wire/reply.js";
