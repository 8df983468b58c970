import type { ChokeRound, PeerInfo } from "./options.js";

const REGULAR_SLOTS = 4;
const ROUNDS_PER_TURN = 3;

/**
 * The choking of BEP 3: it unchokes the four peers that give us most, or when seeding take most, and one more
 * that changes every 30 s.
 */
export function titForTat(peers: readonly PeerInfo[], round: ChokeRound): PeerInfo[] {
  const speedOf = (peer: PeerInfo): number => (round.isSeeding ? peer.uploadSpeed : peer.downloadSpeed);
  const best = peers
    .toSorted((a, b) => speedOf(b) - speedOf(a) || Number(a.isChoked) - Number(b.isChoked))
    .slice(0, REGULAR_SLOTS);
  const others = peers.filter((peer) => !best.includes(peer));
  return others.length === 0 ? best : [...best, others[Math.floor(round.number / ROUNDS_PER_TURN) % others.length]];
}
