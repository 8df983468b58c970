/** Checks an option that sets a limit. `NaN` or a string would otherwise switch the limit off without a word. */
export function checkLimit(value: number | undefined, option: string, fallback: number): number {
  if (value === undefined) return fallback;
  if (value === Infinity || (Number.isSafeInteger(value) && value >= 0)) return value;
  throw new RangeError(`The option ${option} must be a whole number from 0, or Infinity; got ${String(value)}`);
}
