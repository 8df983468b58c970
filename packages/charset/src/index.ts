export * from "./browser.js";
export { createDecodeStream, createEncodeStream } from "./node-streams.js";
