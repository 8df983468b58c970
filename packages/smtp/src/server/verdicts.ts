import type { Op } from "@pike/core";
import { awaitValue } from "@pike/core/internal";
import { reportError } from "@pike/net/internal";
import { replyCodes } from "../wire/reply-codes.js";
import type { Settings } from "./options.js";

export type Answer = readonly [code: number, text: string];

export const OK: Answer = [250, "2.0.0 OK"];
export const LOCAL_ERROR: Answer = [451, "4.3.0 Local error in processing"];
export const TOO_LARGE: Answer = [552, "5.3.4 The message is too large"];

export const isRefusal = ([code]: Answer): boolean => code >= 400;

/** Runs a user's callback and gives `count` answers. If it throws, they are 451, so that the client tries again. */
export function* consult(settings: Settings, callback: () => unknown, count = 1): Op<Answer[]> {
  try {
    const verdict = yield* awaitValue(callback());
    if (!Array.isArray(verdict)) return new Array<Answer>(count).fill(answerOf(verdict));
    const answers = Array.from(verdict, answerOf);
    if (count === 1) return [answers.find(isRefusal) ?? answers[0] ?? OK];
    if (answers.length === count) return answers;
    throw new TypeError(`The handler gave ${answers.length} verdicts for ${count} recipients`);
  } catch (error) {
    reportError(error, settings.onError);
    return new Array<Answer>(count).fill(LOCAL_ERROR);
  }
}

/** Only `{ code }` refuses. What may be meant as a refusal must not accept either, so it counts as a failure. */
function answerOf(verdict: unknown): Answer {
  if (verdict instanceof Error) throw verdict;
  if (typeof verdict === "object" && verdict !== null && "code" in verdict) {
    return withText(verdict.code, "text" in verdict ? verdict.text : undefined);
  }
  if (!resemblesRefusal(verdict)) return OK;
  throw new TypeError(
    `A callback returned ${String(verdict)}. To refuse, return { code, text }; to accept, return nothing or true`,
  );
}

function resemblesRefusal(verdict: unknown): boolean {
  if (Array.isArray(verdict)) return verdict.some(resemblesRefusal);
  if (typeof verdict === "string" || typeof verdict === "number") return /^[45]\d\d(?: |$)/.test(String(verdict));
  return verdict === false;
}

function withText(code: unknown, given?: unknown): Answer {
  if (typeof code !== "number" || !/^(?:25[01]|[45]\d\d)$/.test(String(code))) {
    throw new RangeError(`A verdict's code must be 250, 251 or from 400 to 599, got ${String(code)}`);
  }
  const text = String(given ?? replyCodes[code] ?? "Refused");
  const enhanced = /^[245]\.\d{1,3}\.\d{1,3} /.exec(text)?.[0];
  const lines = text.slice(enhanced?.length).split(/\r\n?|\n/);
  return [code, lines.map((line) => (enhanced ?? `${Math.floor(code / 100)}.0.0 `) + line).join("\n")];
}
