import type { Channel, ModeChange, Person, Tracked } from "./events.js";
import { Features } from "./features.js";
import { splitSource } from "./message.js";

export type TrackedPerson = Tracked<Person>;

export interface TrackedChannel extends Tracked<Channel> {
  modes: Map<string, string>;
  members: Map<TrackedPerson, string>;
}

/** The channels that we are on, and who is on them. A person is forgotten with the last channel that we share. */
export class Roster {
  readonly features = new Features();
  readonly me = newPerson("");
  readonly channels = new Map<string, TrackedChannel>();
  readonly #others = new Map<string, TrackedPerson>();
  readonly #channelsOf = new Map<TrackedPerson, Set<TrackedChannel>>();
  #memberships = 0;

  /** How many entries the server has made us keep. */
  get size(): number {
    return this.#memberships + this.channels.size + this.features.values.size;
  }

  channel(name: string): TrackedChannel | undefined {
    return this.channels.get(this.features.fold(name));
  }

  person(nick: string): TrackedPerson | undefined {
    const key = this.features.fold(nick);
    return key === this.features.fold(this.me.nick) ? this.me : this.#others.get(key);
  }

  /** The person behind `nick!user@host`, brought up to date. A stranger gets an object that is not kept. */
  sight(source: string): TrackedPerson {
    const { nick, user, host } = splitSource(source);
    const person = this.person(nick) ?? newPerson(nick);
    person.user = user ?? person.user;
    person.host = host ?? person.host;
    return person;
  }

  join(name: string, person: TrackedPerson): TrackedChannel | undefined {
    if (person === this.me && !this.channel(name)) {
      this.channels.set(this.features.fold(name), { name, topic: undefined, modes: new Map(), members: new Map() });
    }
    const channel = this.channel(name);
    if (channel) this.#enrol(channel, person, channel.members.get(person) ?? "");
    return channel;
  }

  /** Takes in the names of an RPL_NAMREPLY. */
  addNames(channel: TrackedChannel, names: string): void {
    const { modes, signs } = this.features.ranks;
    for (const entry of names.split(" ")) {
      let at = 0;
      while (at < entry.length && signs.includes(entry[at])) at++;
      const held = [...modes].filter((_, rank) => entry.slice(0, at).includes(signs[rank]));
      if (at < entry.length) this.#enrol(channel, this.sight(entry.slice(at)), held.join(""));
    }
  }

  leave(channel: TrackedChannel, person: TrackedPerson): void {
    if (person !== this.me) return this.#remove(channel, person);
    for (const member of channel.members.keys()) this.#remove(channel, member);
    this.channels.delete(this.features.fold(channel.name));
  }

  /** Returns the channels that they were on. */
  quit(person: TrackedPerson): TrackedChannel[] {
    const channels = [...(this.#channelsOf.get(person) ?? [])];
    for (const channel of channels) this.leave(channel, person);
    return channels;
  }

  rename(person: TrackedPerson, nick: string): void {
    const holder = this.#others.get(this.features.fold(nick));
    if (holder && holder !== person) this.quit(holder);
    const isKept = person !== this.me && this.#others.delete(this.features.fold(person.nick));
    person.nick = nick;
    if (isKept) this.#others.set(this.features.fold(nick), person);
  }

  changeModes(channel: TrackedChannel, changes: readonly ModeChange[]): void {
    const ranks = [...this.features.ranks.modes];
    for (const { mode, isSet, argument = "" } of changes) {
      if (ranks.includes(mode)) {
        const person = this.person(argument);
        const held = person && channel.members.get(person);
        if (!person || held === undefined) continue;
        channel.members.set(person, ranks.filter((each) => (each === mode ? isSet : held.includes(each))).join(""));
      } else if (!isSet) {
        channel.modes.delete(mode);
      } else if (/[a-z]/i.test(mode) && !this.features.isListMode(mode)) {
        channel.modes.set(mode, argument);
      }
    }
  }

  #enrol(channel: TrackedChannel, person: TrackedPerson, modes: string): void {
    if (!channel.members.has(person)) this.#memberships++;
    channel.members.set(person, modes);
    this.#channelsOf.set(person, (this.#channelsOf.get(person) ?? new Set()).add(channel));
    if (person !== this.me) this.#others.set(this.features.fold(person.nick), person);
  }

  #remove(channel: TrackedChannel, person: TrackedPerson): void {
    if (!channel.members.delete(person)) return;
    this.#memberships--;
    const shared = this.#channelsOf.get(person)!;
    shared.delete(channel);
    if (shared.size > 0) return;
    this.#channelsOf.delete(person);
    this.#others.delete(this.features.fold(person.nick));
  }
}

function newPerson(nick: string): TrackedPerson {
  const unknown = { user: undefined, host: undefined, realName: undefined, account: undefined, away: undefined };
  return { nick, ...unknown, lastAction: undefined };
}
