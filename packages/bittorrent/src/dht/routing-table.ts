import { idOf, isLocal, keyOf, sharedBits, createNodeId, type NodeInfo } from "../wire/node-id.js";

export const K = 8;
/** BEP 5: a node or bucket that has been quiet for so long is questionable. */
export const QUIET_MS = 15 * 60_000;
const BAD_FROM_FAILURES = 2;

export interface Contact extends NodeInfo {
  key: bigint;
  lastSeen: number;
  failures: number;
}

interface Bucket {
  live: Contact[];
  /** Nodes that wait for a place, the latest last. */
  candidates: Contact[];
  lastChanged: number;
}

const isBad = (contact: Contact): boolean => contact.failures >= BAD_FROM_FAILURES;
// One place for each public address, so that a single machine cannot fill the table.
const placeOf = ({ host, port }: NodeInfo): string => (isLocal(host) ? `${host} ${port}` : host);

/** Bucket `i` holds the nodes that share exactly `i` leading bits with us. The last holds all closer ones, and splits. */
export class RoutingTable {
  readonly id: string;
  readonly buckets: Bucket[];
  readonly #key: bigint;
  readonly #byPlace = new Map<string, Contact>();

  constructor(id: string, now: number) {
    this.id = id;
    this.#key = keyOf(id);
    this.buckets = [{ live: [], candidates: [], lastChanged: now }];
  }

  get contacts(): Contact[] {
    return this.buckets.flatMap(({ live }) => live);
  }

  /** Whether a stranger would get a live place. */
  hasRoomFor(node: NodeInfo): boolean {
    if (node.id === this.id || this.#byPlace.has(placeOf(node))) return false;
    const bucket = this.#bucketFor(keyOf(node.id));
    return bucket.live.length < K || bucket === this.buckets.at(-1) || bucket.live.some(isBad);
  }

  /** Records that a node answered. If it has to wait for a place, returns a questionable node to check. */
  add(node: NodeInfo, now: number): Contact | undefined {
    if (node.id === this.id) return undefined;
    const key = keyOf(node.id);
    let bucket = this.#bucketFor(key);
    const sameId = (contact: Contact): boolean => contact.id === node.id;
    const known = this.#byPlace.get(placeOf(node)) ?? bucket.live.find(sameId) ?? bucket.candidates.find(sameId);
    if (known) {
      const isSameAddress = known.host === node.host && known.port === node.port;
      if (isSameAddress && sameId(known)) {
        known.failures = 0;
        known.lastSeen = bucket.lastChanged = Math.max(now, known.lastSeen);
        return undefined;
      }
      // A working node's id cannot be claimed from elsewhere.
      if (!isSameAddress && !isBad(known)) return undefined;
      this.#remove(known);
      return this.add(node, now);
    }
    while (bucket.live.length >= K && bucket === this.buckets.at(-1)) {
      this.#split(bucket);
      bucket = this.#bucketFor(key);
    }
    const contact = { id: node.id, host: node.host, port: node.port, key, lastSeen: now, failures: 0 };
    this.#byPlace.set(placeOf(node), contact);
    if (bucket.live.length < K) {
      bucket.live.push(contact);
      bucket.lastChanged = now;
      return undefined;
    }
    if (bucket.candidates.push(contact) > K) this.#remove(bucket.candidates[0]);
    const bad = bucket.live.find(isBad);
    if (!bad) return bucket.live.find(({ lastSeen }) => now - lastSeen > QUIET_MS);
    this.#remove(bad);
    return undefined;
  }

  /** A bad node stays until another can replace it, so that an outage of our own does not empty the table. */
  noteFailure(node: NodeInfo): void {
    const contact = this.#byPlace.get(placeOf(node));
    if (contact?.id !== node.id) return;
    contact.failures++;
    if (isBad(contact) && this.#bucketFor(contact.key).candidates.length > 0) this.#remove(contact);
  }

  /** The `count` closest contacts, in no particular order. */
  closest(target: bigint, count: number, includesBad = false): Contact[] {
    const found: Contact[] = [];
    const take = (buckets: Bucket[]): void => {
      if (found.length >= count) return;
      const contacts = buckets.length === 1 ? buckets[0].live : buckets.flatMap(({ live }) => live);
      const usable = contacts.filter((contact) => includesBad || !isBad(contact));
      if (found.length + usable.length > count) usable.sort((a, b) => ((a.key ^ target) < (b.key ^ target) ? -1 : 1));
      found.push(...usable.slice(0, count - found.length));
    };
    // The target's own bucket is closest, then all deeper ones, then each shallower one in turn.
    const home = this.buckets.indexOf(this.#bucketFor(target));
    take([this.buckets[home]]);
    take(this.buckets.slice(home + 1));
    for (let index = home - 1; index >= 0; index--) take([this.buckets[index]]);
    return found;
  }

  /** A random id that falls into bucket `index`. */
  randomIdIn(index: number): string {
    const bit = 1n << BigInt(159 - index);
    return idOf(this.#key ^ bit ^ (keyOf(createNodeId()) % bit));
  }

  #bucketFor(key: bigint): Bucket {
    return this.buckets[Math.min(sharedBits(key, this.#key), this.buckets.length - 1)];
  }

  #split(bucket: Bucket): void {
    const contacts = bucket.live.splice(0);
    this.buckets.push({ live: [], candidates: [], lastChanged: bucket.lastChanged });
    for (const contact of contacts) this.#bucketFor(contact.key).live.push(contact);
  }

  #remove(contact: Contact): void {
    const bucket = this.#bucketFor(contact.key);
    const list = bucket.live.includes(contact) ? bucket.live : bucket.candidates;
    list.splice(list.indexOf(contact), 1);
    this.#byPlace.delete(placeOf(contact));
    if (bucket.live.length < K && bucket.candidates.length > 0) bucket.live.push(bucket.candidates.pop()!);
  }
}
