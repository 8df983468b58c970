/** How a name is looked up. */
export interface NameOptions {
  /**
   * Follow the WHATWG Encoding Standard, as browsers do: only its labels are known, `"latin1"` and `"ascii"` mean
   * windows-1252, and its tables apply. Defaults to false.
   */
  web?: boolean;
}

/** Options for decoding. */
export interface DecodeOptions extends NameOptions {
  /** The text that stands for each bad sequence of bytes, such as `"\uFFFD"`. Without it, bad input throws. */
  replacement?: string;
  /** Gives the text for bad bytes at `offset` in the stream, or undefined to leave them to `replacement`. */
  onInvalid?: (bytes: Uint8Array, offset: number) => string | undefined;
  /** Keep a byte-order mark at the start of Unicode input, as U+FEFF. Defaults to false. */
  keepBom?: boolean;
  /** Let a byte-order mark override the charset that was named. Defaults to false. */
  sniffBom?: boolean;
}

/** Options for encoding. */
export interface EncodeOptions extends NameOptions {
  /** The text that stands for each character that the charset lacks, such as `"?"`. Without it, one throws. */
  replacement?: string;
  /** Gives the text for a missing character at index `offset`, or undefined to leave it to `replacement`. */
  onUnmappable?: (character: string, offset: number) => string | undefined;
  /** Start with a byte-order mark. Defaults to true for `"utf-16"` and `"utf-32"`, and to false for the rest. */
  bom?: boolean;
}

export const NO_OPTIONS = {};

/** Catches Pike's `encoder(name, "?")`, and a replacement or callback of the wrong type. */
export function checkOptions(options: DecodeOptions & EncodeOptions): void {
  if (options === NO_OPTIONS) return;
  if (typeof options !== "object" || options === null) {
    throw new TypeError(`The options must be an object such as { replacement: "?" }, got ${typeOf(options)}`);
  }
  if (options.replacement !== undefined) checkType(options.replacement, "string", "The replacement");
  if (options.onInvalid !== undefined) checkType(options.onInvalid, "function", "onInvalid");
  if (options.onUnmappable !== undefined) checkType(options.onUnmappable, "function", "onUnmappable");
}

export function checkType(value: unknown, type: "string" | "function" | "number", what: string): void {
  if (typeof value !== type) throw new TypeError(`${what} must be a ${type}, got ${typeOf(value)}`);
}

export function checkBytes(value: unknown): void {
  if (value instanceof Uint8Array || typeOf(value) === "Uint8Array") return;
  throw new TypeError(`The input must be a Uint8Array, got ${typeOf(value)}`);
}

const typeOf = (value: unknown): string => Object.prototype.toString.call(value).slice(8, -1);
