import { Context } from "./context.js";
import type { Field, FieldInput } from "./field.js";

/** Turns each list of fields into a header block. Pass a `context` to set limits, or to resize its table later. */
export function createEncodeWebStream(
  context: Context = new Context(),
): TransformStream<Iterable<FieldInput>, Uint8Array> {
  checkContext(context);
  return new TransformStream({ transform: (fields, output) => output.enqueue(context.encode(fields)) });
}

/** Turns each chunk, which is one whole header block, into a list of fields. */
export function createDecodeWebStream(context: Context = new Context()): TransformStream<Uint8Array, Field[]> {
  checkContext(context);
  return new TransformStream({ transform: (block, output) => output.enqueue(context.decode(block)) });
}

function checkContext(context: unknown): void {
  if (!(context instanceof Context)) throw new TypeError("A stream takes a Context: pass new Context(options)");
}
