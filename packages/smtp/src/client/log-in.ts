import type { Op } from "@pike/core";
import { awaitValue, enterPhase } from "@pike/core/internal";
import type { CleartextOptions, Reply } from "@pike/net";
import { nodeCrypto, refuseCleartextPassword } from "@pike/net/internal";
import { refusal, SmtpError } from "../wire/status.js";
import type { Connection } from "./connection.js";
import type { Auth, PasswordAuth } from "./options.js";

const MASK = "(credentials)";
const MAX_COMMAND_BYTES = 510;
const base64 = (text: string): string => Buffer.from(text).toString("base64");

export function* logIn(connection: Connection, auth: Auth, options: CleartextOptions): Op<void> {
  enterPhase("auth");
  // CRAM-MD5 is no exception: whoever overhears it can guess at the password offline.
  refuseCleartextPassword(connection.stream, options);
  const offered = (connection.extensions.get("AUTH") ?? "").toUpperCase().split(" ");
  const wanted =
    "accessToken" in auth ? ["XOAUTH2"] : auth.mechanism ? [auth.mechanism] : ["PLAIN", "LOGIN", "CRAM-MD5"];
  const mechanism = wanted.find((name) => offered.includes(name));
  if (!mechanism) {
    const offer = offered.join(", ") || "no AUTH";
    throw new SmtpError("UNSUPPORTED", `Cannot log in with ${wanted.join(" or ")}: the server offers ${offer}`);
  }
  let reply: Reply;
  if ("accessToken" in auth) {
    const token = typeof auth.accessToken === "string" ? auth.accessToken : yield* awaitValue(auth.accessToken());
    reply = yield* inOneStep(connection, mechanism, `user=${auth.user}\x01auth=Bearer ${token}\x01\x01`);
    // A refusal comes first as a challenge, which wants an empty answer.
    if (reply.code === 334) reply = yield* connection.ask("");
  } else {
    reply = yield* withPassword(connection, mechanism, auth);
  }
  if (reply.code !== 235) throw refusal("AUTH_FAILED", "log in", reply);
}

function* withPassword(connection: Connection, mechanism: string, { user, password }: PasswordAuth): Op<Reply> {
  if (mechanism === "PLAIN") return yield* inOneStep(connection, mechanism, `\0${user}\0${password}`);
  if (mechanism === "LOGIN") return yield* inSteps(connection, mechanism, [user, password]);
  if (mechanism !== "CRAM-MD5") throw new TypeError('The mechanism must be "PLAIN", "LOGIN" or "CRAM-MD5"');
  const reply = yield* connection.ask(`AUTH ${mechanism}`);
  if (reply.code !== 334) return reply;
  const challenge = reply.lines[0].trim();
  // RFC 4954 §4: a challenge that is not base64 is cancelled.
  if (!/^[a-z\d+/]*={0,2}$/i.test(challenge)) return yield* connection.ask("*");
  const digest = nodeCrypto().createHmac("md5", password).update(challenge, "base64").digest("hex");
  return yield* connection.ask(base64(`${user} ${digest}`), MASK);
}

/** RFC 4954 §4: the response goes with the command only if that keeps the line within its limit. */
function inOneStep(connection: Connection, mechanism: string, response: string): Op<Reply> {
  const line = `AUTH ${mechanism} ${base64(response)}`;
  if (line.length > MAX_COMMAND_BYTES) return inSteps(connection, mechanism, [response]);
  return connection.ask(line, `AUTH ${mechanism} ${MASK}`);
}

function* inSteps(connection: Connection, mechanism: string, responses: string[]): Op<Reply> {
  let reply = yield* connection.ask(`AUTH ${mechanism}`);
  for (const response of responses) {
    if (reply.code === 334) reply = yield* connection.ask(base64(response), MASK);
  }
  return reply;
}
