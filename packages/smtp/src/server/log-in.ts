import type { Op } from "@pike/core";
import type { Login } from "./options.js";
import type { Answer } from "./verdicts.js";

const BAD_RESPONSE: Answer = [501, "5.5.2 Authentication was cancelled, or its response is malformed"];
const PROMPTS = ["Username:", "Password:"].map((prompt) => btoa(prompt));

/** Runs AUTH's exchange (RFC 4954). `challenge` sends a 334 and reads the response. */
export function* readLogin(argument: string, challenge: (text: string) => Op<string>): Op<Login | Answer> {
  const [mechanism, initial] = argument.split(" ") as [string, string?];
  if (mechanism.toUpperCase() === "PLAIN") {
    const fields = decode(initial ?? (yield* challenge("")))?.split("\0");
    if (fields?.length !== 3 || fields[1] === "") return BAD_RESPONSE;
    const [actingAs, user, password] = fields;
    return actingAs === "" || actingAs === user ? { user, password } : [535, "5.7.8 Cannot act as another user"];
  }
  if (mechanism.toUpperCase() !== "LOGIN") return [504, "5.5.4 Unknown authentication mechanism"];
  const user = decode(initial ?? (yield* challenge(PROMPTS[0])));
  const password = user ? decode(yield* challenge(PROMPTS[1])) : undefined;
  return user && password !== undefined ? { user, password } : BAD_RESPONSE;
}

function decode(response: string): string | undefined {
  return /^[a-z\d+/]*={0,2}$/i.test(response) ? Buffer.from(response, "base64").toString() : undefined;
}
