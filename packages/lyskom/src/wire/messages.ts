import { toText, type TextEncoding } from "@pike/buffer";
import { ProtocolError } from "@pike/core";
import { Decoder, encode, type Shape } from "./codec.js";
import { LysKomError } from "./errors.js";
import { badMessage, type Token } from "./framer.js";
import { CALLS, EVENTS } from "./table.js";
import type { CallName, CallResult, SessionEvent } from "./types.js";

/** A reply whose data waits for the call that knows its shape. */
export interface Reply {
  ref: number;
  isError: boolean;
  data: Token[];
}

const EVENTS_BY_NUMBER = new Map(
  Object.entries(EVENTS).map(([type, [number, shape]]) => [number as number, { type, shape }]),
);

export function encodeGreeting(user: string, encoding: TextEncoding): string {
  return `A${encode("string", user, encoding, "The option user")[0]}\n`;
}

/** A request, with one character for each byte. */
export function encodeCall(ref: number, name: CallName, args: unknown, encoding: TextEncoding): string {
  if (!Object.hasOwn(CALLS, name)) throw new TypeError(`Protocol A has no call named ${String(name)}`);
  const [number, shape] = CALLS[name];
  return `${[ref, number, ...encode(shape, args, encoding, name)].join(" ")}\n`;
}

export function carriesPassword(name: CallName): boolean {
  return Object.values(CALLS[name][1]).includes("secret");
}

/** Throws if the message is the server's complaint about the whole connection. */
export function refuseComplaint(tokens: Token[]): void {
  if (typeof tokens[0] !== "string" || !tokens[0].startsWith("%%")) return;
  const words = tokens
    .slice(0, 20)
    .map((token) => (typeof token === "string" ? token : toText(token, "latin1", 0, Math.min(token.length, 80))));
  const peerText = words.join(" ").slice(2).trim();
  const code = peerText.startsWith("No connections left") ? "SERVER_FULL" : "CONNECTION_REJECTED";
  throw new ProtocolError(code, `The server gave up on the connection: ${JSON.stringify(peerText)}`, { peerText });
}

/** A reply or an event. An event of a later protocol version is `undefined`. */
export function decodeMessage(tokens: Token[], encoding: TextEncoding): Reply | SessionEvent | undefined {
  refuseComplaint(tokens);
  const [head] = tokens;
  if (typeof head !== "string" || !/^[=%:]\d{1,10}$/.test(head)) throw badMessage("it is neither a reply nor an event");
  const data = tokens.slice(1);
  if (head[0] !== ":") return { ref: Number(head.slice(1)), isError: head[0] === "%", data };
  const decoder = new Decoder(data, encoding);
  const event = EVENTS_BY_NUMBER.get(decoder.integer());
  return event && ({ type: event.type, ...(decoder.read(event.shape) as object) } as SessionEvent);
}

export function decodeResult<N extends CallName>(name: N, reply: Reply, encoding: TextEncoding): CallResult<N> {
  const decoder = new Decoder(reply.data, encoding);
  if (reply.isError) throw new LysKomError(name, decoder.integer(), decoder.integer());
  const [, , shape]: readonly [number, Shape, Shape?] = CALLS[name as CallName];
  const result = shape === undefined ? undefined : decoder.read(shape);
  decoder.end();
  return result as CallResult<N>;
}
