import type { EventBase, IrcEvent } from "./events.js";
import { splitSource, type Message } from "./message.js";
import type { Roster, TrackedPerson } from "./roster.js";

/** Applies a message from the server to the roster, and says what it meant. */
export function interpret(roster: Roster, message: Message, now: number): IrcEvent {
  const { source = "", command, params, tags } = message;
  const isNumeric = /^\d/.test(command);
  // A nick never has a dot in it, and a server's name does.
  const isPerson = !isNumeric && (/[!@]/.test(source) || (source !== "" && !source.includes(".")));
  const person = isPerson ? roster.sight(source) : undefined;
  if (person) {
    person.lastAction = now;
    person.account = tags.account ?? person.account;
  }
  const base = { nick: splitSource(source).nick, person, time: Date.parse(tags.time) || now, message };
  if (isNumeric) noteReply(roster, message);
  const event = (person && personEvent(roster, base, person)) ?? targetEvent(roster, base);
  // 422 only says that there is no message of the day.
  const isError = /^([45]\d\d|FAIL)$/.test(command) && command !== "422";
  return event ?? { ...base, type: isError ? "error" : "other", text: params.at(-1) ?? "" };
}

/** The messages in which people tell of themselves. */
function personEvent(roster: Roster, base: EventBase, person: TrackedPerson): IrcEvent | undefined {
  const { command, params } = base.message;
  const [first = "", second = ""] = params;
  switch (command) {
    case "JOIN": {
      // With extended-join it also has the account and the real name.
      if (params.length >= 3) [person.account, person.realName] = [accountIn(second), params[2]];
      const channel = roster.join(first, person);
      return channel && { ...base, type: "join", channel, text: "" };
    }
    case "PART": {
      const channel = roster.channel(first);
      if (channel) roster.leave(channel, person);
      return channel && { ...base, type: "part", channel, text: second };
    }
    case "QUIT":
      return { ...base, type: "quit", channels: roster.quit(person), text: first };
    case "NICK":
      if (first === "") break;
      roster.rename(person, first);
      return { ...base, type: "nick", newNick: first };
    case "INVITE":
      return roster.person(first) === roster.me ? { ...base, type: "invite", target: second } : undefined;
    case "ACCOUNT":
      person.account = accountIn(first);
      break;
    case "AWAY":
      person.away = first || undefined;
      break;
    case "CHGHOST":
      [person.user, person.host] = [first, second];
  }
  return undefined;
}

/** The messages that a person or a server aims at a channel or at us. */
function targetEvent(roster: Roster, base: EventBase): IrcEvent | undefined {
  const { command, params } = base.message;
  const [target = "", second = "", third = ""] = params;
  const name = roster.features.withoutRank(target);
  const channel = roster.channel(name);
  switch (command) {
    case "PRIVMSG":
    case "NOTICE": {
      const replyTo = roster.features.isChannel(name) || base.person === roster.me ? target : base.nick;
      return { ...base, ...readText(command, second), target, channel, replyTo };
    }
    case "KICK": {
      const victim = roster.person(second);
      if (channel && victim) roster.leave(channel, victim);
      return channel && { ...base, type: "kick", channel, target: second, text: third };
    }
    case "TOPIC":
      if (channel) channel.topic = second || undefined;
      return channel && { ...base, type: "topic", channel, text: second };
    case "MODE": {
      const changes = roster.features.parseModes(target, params.slice(1));
      if (channel) roster.changeModes(channel, changes);
      return { ...base, type: "mode", target, channel, changes };
    }
  }
  return undefined;
}

function readText(command: string, text: string): { type: "message" | "notice" | "action" | "ctcp"; text: string } {
  if (text[0] !== "\x01") return { type: command === "NOTICE" ? "notice" : "message", text };
  // The closing delimiter is optional.
  const inner = text.slice(1, text.endsWith("\x01") ? -1 : undefined);
  const isAction = command === "PRIVMSG" && /^ACTION(?: |$)/.test(inner);
  return isAction ? { type: "action", text: inner.slice("ACTION ".length) } : { type: "ctcp", text: inner };
}

function noteReply(roster: Roster, { command, params }: Message): void {
  const [ownNick = "", subject = "", detail = ""] = params;
  const channel = roster.channel(command === "353" ? (params.at(-2) ?? "") : subject);
  switch (command) {
    case "001": // RPL_WELCOME
      return roster.rename(roster.me, ownNick);
    case "005": // RPL_ISUPPORT
      return roster.features.add(params.slice(1, -1));
    case "324": // RPL_CHANNELMODEIS
      channel?.modes.clear();
      return channel && roster.changeModes(channel, roster.features.parseModes(subject, params.slice(2)));
    case "332": // RPL_TOPIC
      if (channel) channel.topic = detail;
      return;
    case "353": // RPL_NAMREPLY
      return channel && roster.addNames(channel, params[params.length - 1]);
    case "396": // RPL_VISIBLEHOST
      roster.me.host = subject.slice(subject.indexOf("@") + 1);
      return;
    case "900": // RPL_LOGGEDIN
      roster.me.account = detail;
  }
}

function accountIn(param: string): string | undefined {
  return param === "*" ? undefined : param;
}
