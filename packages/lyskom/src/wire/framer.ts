import type { ByteReader } from "@pike/buffer";
import { FormatError, LimitError } from "@pike/core";

/** A word, or the bytes of a Hollerith string. */
export type Token = string | Uint8Array;

/** Room for any number, bit string or float. */
const MAX_WORD_LENGTH = 400;

export function badMessage(reason: string): FormatError {
  return new FormatError("BAD_MESSAGE", `Cannot read the server's message: ${reason}`);
}

/** Splits a stream into messages. A message ends at the first line feed that is outside a Hollerith string. */
export class Framer {
  readonly #maxBytes: number;
  #tokens: Token[] = [];
  #word = "";
  #stringLength: number | undefined;
  #size = 0;

  constructor(maxBytes: number) {
    this.#maxBytes = maxBytes;
  }

  /** The next message, or `undefined` if `input` runs out first. What was consumed is remembered. */
  next(input: ByteReader): Token[] | undefined {
    while (input.remaining >= (this.#stringLength ?? 1)) {
      if (this.#stringLength !== undefined) {
        this.#tokens.push(input.readBytes(this.#stringLength).slice());
        this.#stringLength = undefined;
      } else if (this.#take(String.fromCharCode(input.readUint8()))) {
        this.#size = 0;
        return this.#tokens.splice(0);
      }
    }
    return undefined;
  }

  /** Returns whether the character completes a message. */
  #take(character: string): boolean {
    this.#count(1);
    if (character === "H" && /^\d+$/.test(this.#word)) {
      this.#count((this.#stringLength = Number(this.#word)));
      this.#word = "";
    } else if (" \t\r\n".includes(character)) {
      if (this.#word) this.#tokens.push(this.#word);
      this.#word = "";
    } else if ((this.#word += character).length > MAX_WORD_LENGTH) {
      throw badMessage("a word has no end");
    }
    return character === "\n" && this.#tokens.length > 0;
  }

  #count(bytes: number): void {
    if ((this.#size += bytes) <= this.#maxBytes) return;
    throw new LimitError("Cannot read the server's message: it is too long", {
      limit: "maxMessageBytes",
      max: this.#maxBytes,
    });
  }
}
