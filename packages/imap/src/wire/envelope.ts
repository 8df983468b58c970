// ENVELOPE (RFC 3501 §7.4.2).
import { formatString } from "./format.js";
import { isSpecial, phraseOf, tokenize, type Token } from "./header.js";
import type { Part } from "./mime.js";

const GROUP_END = "(NIL NIL NIL NIL)";

export function formatEnvelope({ values }: Part): string {
  const text = (name: string): string => formatString(values.get(name));
  const addresses = (name: string): string | undefined => formatAddresses(values.get(name) ?? "");
  const from = addresses("from") ?? "NIL";
  const senders = ["sender", "reply-to"].map((name) => addresses(name) ?? from);
  const recipients = ["to", "cc", "bcc"].map((name) => addresses(name) ?? "NIL");
  const items = [text("date"), text("subject"), from, ...senders, ...recipients];
  return `(${items.join(" ")} ${text("in-reply-to")} ${text("message-id")})`;
}

function formatAddresses(field: string): string | undefined {
  let list = "";
  let pending: Token[] = [];
  let isInGroup = false;
  let isInAngles = false;
  for (const token of tokenize(field, "<>@,:;")) {
    if (isSpecial(token, "<") || isSpecial(token, ">")) isInAngles = token.text === "<";
    if (isInAngles || token.kind !== "special" || !",:;".includes(token.text)) {
      pending.push(token);
      continue;
    }
    if (token.text === ":") list += `${isInGroup ? GROUP_END : ""}(NIL NIL ${formatString(phraseOf(pending))} NIL)`;
    else list += formatMailbox(pending) + (token.text === ";" && isInGroup ? GROUP_END : "");
    if (token.text !== ",") isInGroup = token.text === ":";
    pending = [];
  }
  list += formatMailbox(pending) + (isInGroup ? GROUP_END : "");
  return list ? `(${list})` : undefined;
}

function formatMailbox(tokens: Token[]): string {
  if (tokens.every(({ kind }) => kind === "comment")) return "";
  const open = tokens.findIndex((token) => isSpecial(token, "<"));
  const close = tokens.findLastIndex((token) => isSpecial(token, ">"));
  const address = open < 0 ? tokens : tokens.slice(open + 1, close > open ? close : undefined);
  const name = open < 0 ? tokens.findLast(({ kind }) => kind === "comment")?.text : phraseOf(tokens.slice(0, open));
  const routeEnd = address.findIndex((token) => isSpecial(token, ":"));
  const route = phraseOf(address.splice(0, routeEnd + 1).slice(0, -1));
  const at = address.findLastIndex((token) => isSpecial(token, "@"));
  // The host is never NIL, which would mark a group.
  const [local, host] = at < 0 ? [address, []] : [address.slice(0, at), address.slice(at + 1)];
  return `(${[name || undefined, route || undefined, phraseOf(local), phraseOf(host)].map(formatString).join(" ")})`;
}
