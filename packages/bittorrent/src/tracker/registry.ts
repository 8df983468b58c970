import { toHex } from "@pike/buffer";
import type { Address } from "@pike/net";
import { familyOf, NO_PORT, type Family } from "../wire/compact.js";
import { badRequest, type AnnounceResult, type FullAnnouncement, type TorrentStats } from "../wire/tracker-http.js";

interface Member extends Address {
  key: string;
  isSeeder: boolean;
  expiry: number;
  /** Its place in `Roster.list`. */
  position: number;
}

export interface RegistrySettings {
  interval: number;
  peerTimeout: number;
  maxTorrents: number;
  maxPeers: number;
  maxPeersPerReply: number;
  isOpen: boolean;
}

class Roster {
  /** In order of expiry. */
  readonly members = new Map<string, Member>();
  /** The same members, for picking from at random. */
  readonly list: Member[] = [];
  seeders = 0;
  downloads = 0;
  isListed = false;

  get stats(): TorrentStats {
    return { seeders: this.seeders, leechers: this.list.length - this.seeders, downloads: this.downloads };
  }
}

/** A tracker's memory of torrents and their peers. */
export class Registry {
  readonly #settings: RegistrySettings;
  readonly #rosters = new Map<string, Roster>();
  #peerCount = 0;

  constructor(settings: RegistrySettings) {
    this.#settings = settings;
  }

  add(infoHash: string): void {
    if (!this.#rosters.has(infoHash)) this.#rosters.set(infoHash, new Roster());
    this.#rosters.get(infoHash)!.isListed = true;
  }

  remove(infoHash: string): void {
    this.#peerCount -= this.#rosters.get(infoHash)?.list.length ?? 0;
    this.#rosters.delete(infoHash);
  }

  stats(infoHash: string, now: number): TorrentStats | undefined {
    return this.#current(infoHash, now)?.stats;
  }

  /** With `family`, only such peers are given. */
  announce(request: FullAnnouncement, host: string, now: number, family?: Family): AnnounceResult {
    const { interval, peerTimeout, maxTorrents, maxPeers, maxPeersPerReply, isOpen } = this.#settings;
    const known = this.#current(request.infoHash, now);
    if (!known && !isOpen) throw badRequest("this torrent is not listed");
    const roster = known ?? new Roster();
    // The address is part of the key, so that nobody can remove or replace another's entry.
    const key = `${host} ${request.port > NO_PORT ? request.port : toHex(request.peerId)}`;
    const previous = roster.members.get(key);
    if (previous) this.#drop(roster, previous);
    if (request.event === "stopped") return { ...roster.stats, interval, peers: [] };
    if (this.#peerCount >= maxPeers || (!known && this.#rosters.size >= maxTorrents))
      throw badRequest("the tracker is full");

    const isSeeder = request.left === 0;
    // A seeder is told of seeders too, since aria2 says that it lacks nothing until it has a magnet link's metadata.
    const peers = pick(
      roster.list,
      Math.min(request.maxPeers, maxPeersPerReply),
      (other) => other.port > NO_PORT && (!family || familyOf(other.host) === family),
    );
    if (request.event === "completed" && !previous?.isSeeder) roster.downloads++;
    const member = { key, host, port: request.port, isSeeder, expiry: now + peerTimeout, position: roster.list.length };
    roster.members.set(key, member);
    roster.list.push(member);
    if (isSeeder) roster.seeders++;
    this.#peerCount++;
    this.#rosters.set(request.infoHash, roster);
    return { ...roster.stats, interval, peers };
  }

  sweep(now: number): void {
    for (const [infoHash, roster] of this.#rosters) {
      if (this.#current(infoHash, now)!.list.length === 0 && !roster.isListed) this.#rosters.delete(infoHash);
    }
  }

  #current(infoHash: string, now: number): Roster | undefined {
    const roster = this.#rosters.get(infoHash);
    for (const member of roster?.members.values() ?? []) {
      if (member.expiry > now) break;
      this.#drop(roster!, member);
    }
    return roster;
  }

  #drop(roster: Roster, member: Member): void {
    const last = roster.list.pop()!;
    if (last !== member) (roster.list[member.position] = last).position = member.position;
    roster.members.delete(member.key);
    if (member.isSeeder) roster.seeders--;
    this.#peerCount--;
  }
}

/** Takes from a random place onwards, with a bound on the work whatever the swarm's size. */
function pick(list: Member[], count: number, suits: (member: Member) => boolean): Address[] {
  const picked: Address[] = [];
  const start = Math.floor(Math.random() * list.length);
  for (let i = 0; i < Math.min(list.length, 50 * count) && picked.length < count; i++) {
    const member = list[(start + i) % list.length];
    if (suits(member)) picked.push(member);
  }
  return picked;
}
