import type { Mode } from "@pike/core";
import { Engine, zlib } from "./engine.js";

/** Whether zlib reads a wrapper of its own. That of gzip is parsed before it gets the data. */
export type Wrapper = "zlib" | "raw";

export function createInflater(wrapper: Wrapper, mode: Mode, dictionary?: Uint8Array): Engine {
  const options = { chunkSize: 64, windowBits: 15, dictionary };
  return new Engine(wrapper === "zlib" ? zlib().createInflate(options) : zlib().createInflateRaw(options), mode);
}

// Making an engine and its memory for output takes as long as inflating 10 kB, so one of each kind is kept.
const spares: Record<Wrapper, Engine | undefined> = { zlib: undefined, raw: undefined };

/** A blocking engine with no dictionary, for the caller alone. */
export function borrowInflater(wrapper: Wrapper): Engine {
  const engine = spares[wrapper] ?? createInflater(wrapper, "sync");
  spares[wrapper] = undefined;
  return engine;
}

/** The caller has copied all of the engine's output. */
export function returnInflater(wrapper: Wrapper, engine: Engine): void {
  engine.reset();
  engine.reclaimOutput();
  spares[wrapper]?.close();
  spares[wrapper] = engine;
}
