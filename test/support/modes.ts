/**
 * For `describe.each(modes)("$name", (mode) => …)`. A test awaits every call, which suits both modes.
 * `mode.pick(connect, connectSync)` chooses the entry point.
 */
export const modes = [
  { name: "async", isBlocking: false, pick: (asyncForm, _blockingForm) => asyncForm },
  { name: "blocking", isBlocking: true, pick: (_asyncForm, blockingForm) => blockingForm },
];

/** The error that `call` throws or rejects with. */
export async function failureOf(call) {
  let value;
  try {
    value = await call();
  } catch (error) {
    return error;
  }
  throw new Error("Expected the call to fail, but it succeeded", { cause: value });
}

/** The values of an iterable or async iterable. */
export async function collect(sequence) {
  const values = [];
  for await (const value of sequence) values.push(value);
  return values;
}
