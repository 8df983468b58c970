import { toBytes, toText } from "../bytes.js";
import { ByteWriter } from "../writer.js";
import { floatWidth, parseFormat, type Directive } from "./directives.js";
import type { Fields } from "./types.js";

const RADIXES: Record<string, number | undefined> = { d: 10, x: 16, X: 16, o: 8, b: 2 };

/** The inverse of {@link sscanf} for strings. */
export function sprintf<F extends string>(format: F, ...values: Fields<F, string>): string {
  return render(format, values, (value) => {
    if (typeof value !== "string") throw new TypeError(`Cannot format: expected a string, got ${typeof value}`);
    return value;
  });
}

/** The inverse of {@link sscanf} for bytes. A string value is written as UTF-8. */
export function sprintfBytes<F extends string>(format: F, ...values: Fields<F, Uint8Array | string>): Uint8Array {
  const text = render(format, values, (value) => toText(toBytes(value as Uint8Array | string), "latin1"));
  return toBytes(text, "latin1");
}

function render(format: string, values: unknown[], textOf: (value: unknown) => string): string {
  let output = "";
  let used = 0;
  for (const piece of parseFormat(format)) {
    if (typeof piece === "string") output += piece;
    else if (used < values.length) output += renderField(piece, values[used++], textOf);
    else throw new TypeError(`Cannot format ${JSON.stringify(format)}: too few values`);
  }
  if (used < values.length) throw new TypeError(`Cannot format ${JSON.stringify(format)}: too many values`);
  return output;
}

function renderField(directive: Directive, value: unknown, textOf: (value: unknown) => string): string {
  const { letter, flags, width, precision } = directive;
  if (flags.includes("*") || letter === "n" || letter === "[") {
    throw new TypeError("Cannot format: %*, %n and %[…] are only for reading");
  }
  if (letter === "s") return pad(textOf(value).slice(0, precision), directive);
  if (letter === "H") {
    const text = textOf(value);
    return renderBinary(directive, text.length) + text;
  }
  if (typeof value !== "number" && typeof value !== "bigint") {
    throw new TypeError(`Cannot format %${letter}: expected a number, got ${typeof value}`);
  }
  if (letter === "c" && width === undefined && !flags.includes("+")) return String.fromCodePoint(Number(value));
  if (letter === "c" || letter === "F") return renderBinary(directive, value);

  const magnitude = value < 0 ? -value : value;
  const digits =
    letter === "f" ? Number(magnitude).toFixed(precision ?? 6) : BigInt(magnitude).toString(RADIXES[letter]);
  const sign = value < 0 ? "-" : flags.includes("+") ? "+" : "";
  const zeros = flags.includes("0") && !flags.includes("-") ? (width ?? 0) - sign.length : 0;
  return pad(sign + (letter === "X" ? digits.toUpperCase() : digits).padStart(zeros, "0"), directive);
}

function pad(text: string, { flags, width = 0 }: Directive): string {
  return flags.includes("-") ? text.padEnd(width) : text.padStart(width);
}

function renderBinary(directive: Directive, value: number | bigint): string {
  const order = directive.flags.includes("-") ? "little" : "big";
  if (directive.letter === "F") {
    const bytes = new Uint8Array(floatWidth(directive));
    new DataView(bytes.buffer)[bytes.length === 4 ? "setFloat32" : "setFloat64"](0, Number(value), order === "little");
    return toText(bytes, "latin1");
  }
  const write = directive.flags.includes("+") ? "writeInt" : "writeUint";
  return toText(new ByteWriter()[write](value, directive.width ?? 1, order).drain(), "latin1");
}
