import { parseArgs } from "node:util";

/** A mistake on the command line. */
export class UsageError extends Error {}

/**
 * Runs `main(options, positionals)` as a command: `--help` prints `usage`, and a failure prints one line.
 * The exit status is 2 for a bad command line, and 1 for any other failure.
 */
export async function command(usage, options, main) {
  // A reader such as `head` may leave early.
  process.stdout.on("error", (error) => process.exit(error.code === "EPIPE" ? 0 : 1));
  try {
    const { values, positionals } = parseArgs({
      options: { ...options, help: { type: "boolean", short: "h" } },
      allowPositionals: true,
    });
    if (values.help) console.log(usage.trim());
    else await main(values, positionals);
  } catch (error) {
    const isUsage = error instanceof UsageError || error.code?.startsWith?.("ERR_PARSE_ARGS");
    console.error(isUsage ? `${error.message}\nTry --help.` : error.message);
    process.exitCode = isUsage ? 2 : 1;
  }
}

/** An option's text as a number from `lowest`. */
export function numberOption(text, name, lowest = 1) {
  if (text.trim() !== "" && Number(text) >= lowest) return Number(text);
  throw new UsageError(`--${name} takes a number from ${lowest}, not "${text}"`);
}
