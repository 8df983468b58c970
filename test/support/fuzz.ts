import { PikeError } from "@pike/core";
import fc from "fast-check";

/** Any text of one character a byte, and `samples` with a stretch replaced. */
export function damaged(...samples) {
  const noise = fc.string({
    unit: fc.oneof(
      fc.nat(255).map((code) => String.fromCharCode(code)),
      fc.constantFrom(...samples.join("")),
    ),
  });
  const mutated = fc
    .tuple(fc.constantFrom(...samples), fc.nat(), fc.nat(5), noise)
    .map(([text, place, length, insert]) => {
      const at = place % text.length;
      return text.slice(0, at) + insert + text.slice(at + length);
    });
  return fc.oneof(noise, mutated, mutated);
}

/** The value of `parse()`, or undefined for a PikeError. Any other error fails the test. */
export function valueOrRefusal(parse) {
  try {
    return parse();
  } catch (error) {
    if (!(error instanceof PikeError)) throw error;
    return undefined;
  }
}
