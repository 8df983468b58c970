import type { Message } from "./message.js";

/** Someone on the network. While we share a channel, it is one object that follows their changes. */
export interface Person {
  /** The current nick. */
  readonly nick: string;
  /** The user name, once seen. */
  readonly user: string | undefined;
  /** The host name or cloak, once seen. */
  readonly host: string | undefined;
  /** The real name, once seen. */
  readonly realName: string | undefined;
  /** The account that they are logged in to, if the server tells. */
  readonly account: string | undefined;
  /** Their away message, if they are known to be away. */
  readonly away: string | undefined;
  /** When we last heard from them, in ms since 1970. */
  readonly lastAction: number | undefined;
}

/** A channel that we are on. The object follows its changes until we leave. */
export interface Channel {
  /** Its name, as the server spells it. */
  readonly name: string;
  /** Its topic, if it has one. */
  readonly topic: string | undefined;
  /** The modes that we have seen set, each with its argument or `""`. Lists such as bans are not kept. */
  readonly modes: ReadonlyMap<string, string>;
  /** Who is on it, each with the letters of their modes here, highest first: `"o"`, `"ov"` or `""`. */
  readonly members: ReadonlyMap<Person, string>;
}

/** One change in a MODE message. */
export interface ModeChange {
  /** The mode's letter. */
  mode: string;
  /** Whether it was set, and not cleared. */
  isSet: boolean;
  /** The nick, mask or value that it takes. */
  argument: string | undefined;
}

/** What every event that stands for a message has. */
export interface EventBase {
  /** The sender's nick at that time, or the server's name. */
  nick: string;
  /** The sender, unless it is a server. */
  person: Person | undefined;
  /** When it happened, in ms since 1970: by the server's `time` tag, or else when we read it. */
  time: number;
  /** The message itself, with its tags. */
  message: Message;
}

export type Tracked<T> = { -readonly [K in keyof T]: T[K] };

/** Something that happened, told apart by `type`. */
export type IrcEvent =
  | (EventBase &
      (
        | {
            /** Text to a channel or to us. An `action` is `/me`; a `ctcp` is any other CTCP query or reply. */
            type: "message" | "notice" | "action" | "ctcp";
            /** The channel or nick that it was sent to. */
            target: string;
            /** The channel, if it was sent to one that we are on. */
            channel: Channel | undefined;
            /** Where an answer belongs: the channel as it was addressed, or else the sender. */
            replyTo: string;
            /** The text, without CTCP's delimiters. */
            text: string;
          }
        | {
            /** Someone joined or left a channel, or changed its topic. */
            type: "join" | "part" | "topic";
            /** The channel. */
            channel: Channel;
            /** The reason for leaving, or the new topic; otherwise `""`. */
            text: string;
          }
        | {
            /** The sender put someone off a channel. */
            type: "kick";
            /** The channel. */
            channel: Channel;
            /** The nick of the one who was put off. */
            target: string;
            /** The reason. */
            text: string;
          }
        | {
            /** The sender left the network. */
            type: "quit";
            /** The channels that we shared. */
            channels: Channel[];
            /** The reason. */
            text: string;
          }
        | {
            /** The sender took another nick. */
            type: "nick";
            /** The new one. */
            newNick: string;
          }
        | {
            /** The modes of a channel, or our own, changed. */
            type: "mode";
            /** The channel or nick. */
            target: string;
            /** The channel, if it is one that we are on. */
            channel: Channel | undefined;
            /** The changes in order. */
            changes: ModeChange[];
          }
        | {
            /** The sender invites us. */
            type: "invite";
            /** The name of the channel. */
            target: string;
          }
        | {
            /** The server refused something, such as a message to a nick that is not there; or any other message. */
            type: "error" | "other";
            /** The last parameter. */
            text: string;
          }
      ))
  | {
      /** Events came faster than they were read, and the oldest were dropped. */
      type: "overflow";
      /** How many. */
      dropped: number;
    };
