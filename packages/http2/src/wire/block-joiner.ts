import { concatBytes } from "@pike/buffer";
import { LimitError, ProtocolError } from "@pike/core";
import { HEADER_BYTES, type Frame, type HeadersFrame } from "./frame.js";

/** A breach of the protocol by the peer. `code` is what it is told. */
export function violation(code: string, what: string): ProtocolError {
  return new ProtocolError(code, `The server broke the rules of HTTP/2: ${what}`);
}

/** Joins a HEADERS frame and its CONTINUATION frames into one. Other frames pass through. */
export class BlockJoiner {
  readonly #maxBytes: number;
  #first: HeadersFrame | undefined;
  #fragments: Uint8Array[] = [];
  #bytes = 0;

  constructor(maxBytes: number) {
    this.#maxBytes = maxBytes;
  }

  /** Returns `undefined` while a block is unfinished. */
  add(frame: Frame): Frame | undefined {
    const first = this.#first;
    if (!first) {
      if (frame.type === "CONTINUATION") throw violation("PROTOCOL_ERROR", "a CONTINUATION follows no HEADERS");
      if (frame.type !== "HEADERS" || frame.endHeaders) return frame;
      this.#first = frame;
      this.#fragments = [frame.fragment];
      this.#bytes = frame.fragment.length;
      return undefined;
    }
    if (frame.type !== "CONTINUATION" || frame.streamId !== first.streamId) {
      throw violation("PROTOCOL_ERROR", `${frame.type} interrupts a header block`);
    }
    // The frame's own header counts, so that empty frames cannot go on for ever.
    this.#bytes += HEADER_BYTES + frame.fragment.length;
    if (this.#bytes > this.#maxBytes) {
      const limit = { limit: "maxHeaderBytes", max: this.#maxBytes };
      throw new LimitError("Cannot read the HTTP/2 response: its headers are too long", limit);
    }
    this.#fragments.push(frame.fragment);
    if (!frame.endHeaders) return undefined;
    this.#first = undefined;
    return { ...first, fragment: concatBytes(this.#fragments.splice(0)), endHeaders: true };
  }
}
