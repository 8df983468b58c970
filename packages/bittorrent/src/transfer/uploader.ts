import { PikeError, type Op } from "@pike/core";
import { hasBit } from "../wire/bitfield.js";
import { allowedFastSet, badPeer, encodeBlock, Id, type Block, type Message } from "../wire/peer-messages.js";
import type { Content } from "./content.js";
import type { Peer } from "./peer.js";

export const MAX_QUEUED_REQUESTS = 1000;
const MAX_REQUEST_BYTES = 128 * 1024;
const MAX_READ_BYTES = 256 * 1024;
const ALLOWED_FAST_PIECES = 4;
const HEADER_BYTES = 13;

/** Our uploading to one peer. */
export class Uploader {
  isInterested = false;
  isChoked = true;
  readonly #peer: Peer;
  #queue: Block[] = [];
  #isServing = false;
  #allowedFast = new Set<number>();
  /** What a choked peer may still take, so that it cannot fetch its free pieces over and over. */
  #allowance = 0;

  constructor(peer: Peer) {
    this.#peer = peer;
  }

  /** Says what we have, which must be our first message. */
  greet(): void {
    const peer = this.#peer;
    const { content, dht } = peer.swarm;
    const { hasFast, hasDht } = peer.handshake;
    if (!content?.storedPieces) {
      if (hasFast) peer.send(Id.HAVE_NONE);
    } else if (hasFast && content.left === 0) peer.send(Id.HAVE_ALL);
    else peer.send(Id.BITFIELD, [], content.bitfield);
    const node = dht?.nodes[0];
    if (hasDht && node && !node.isReadOnly)
      peer.send(Id.PORT, [], Uint8Array.of(node.port.local.port >> 8, node.port.local.port));
  }

  handle(message: Message): void {
    const { id, index, begin, length } = message;
    if (id === Id.INTERESTED || id === Id.NOT_INTERESTED) {
      if (this.isInterested === (id === Id.INTERESTED)) return;
      this.isInterested = id === Id.INTERESTED;
      this.#peer.swarm.noteInterest();
    } else if (id === Id.REQUEST) {
      this.#enqueue({ index, begin, length });
    } else if (id === Id.CANCEL) {
      this.#reject((block) => block.index === index && block.begin === begin && block.length === length);
    }
  }

  setChoked(isChoked: boolean): void {
    if (isChoked === this.isChoked) return;
    this.isChoked = isChoked;
    this.#peer.send(isChoked ? Id.CHOKE : Id.UNCHOKE);
    if (isChoked) this.#reject(({ index }) => !this.#allowedFast.has(index));
  }

  /** BEP 6: gives a newcomer that has to wait a few pieces to trade with. */
  allowFast(content: Content): void {
    const peer = this.#peer;
    const { pieceCount, pieceLength } = content.layout;
    if (!peer.handshake.hasFast || this.#allowedFast.size > 0 || peer.sent.total > 0) return;
    this.#allowedFast = allowedFastSet(peer.stream.remote.host, peer.swarm.infoHash, pieceCount, ALLOWED_FAST_PIECES);
    this.#allowance = 2 * ALLOWED_FAST_PIECES * pieceLength;
    for (const piece of this.#allowedFast)
      if (hasBit(content.bitfield, piece) && !peer.has(piece)) peer.send(Id.ALLOWED_FAST, [piece]);
  }

  stop(): void {
    this.#queue = [];
  }

  #enqueue(block: Block): void {
    const { swarm } = this.#peer;
    const { content } = swarm;
    const { index, begin, length } = block;
    if (content && (length === 0 || length > MAX_REQUEST_BYTES || begin + length > content.layout.sizeOf(index))) {
      throw badPeer("asked for a block that does not exist");
    }
    const isAllowed = !this.isChoked || (this.#allowedFast.has(index) && (this.#allowance -= length) >= 0);
    if (!content || !isAllowed || !hasBit(content.bitfield, index) || this.#queue.length >= MAX_QUEUED_REQUESTS)
      return this.#refuse(block);
    this.#queue.push(block);
    if (this.#isServing) return;
    this.#isServing = true;
    swarm.spawn(this.#serve(content));
  }

  #reject(isAffected: (block: Block) => boolean): void {
    for (const block of this.#queue) if (isAffected(block)) this.#refuse(block);
    this.#queue = this.#queue.filter((block) => !isAffected(block));
  }

  #refuse(block: Block): void {
    if (this.#peer.handshake.hasFast) this.#peer.stream.send(encodeBlock(Id.REJECT, block));
  }

  *#serve(content: Content): Op<void> {
    const { swarm, stream, sent } = this.#peer;
    while (this.#queue.length > 0) {
      const blocks = this.#takeRun(swarm.uploadThrottle.isLimited ? 0 : MAX_READ_BYTES);
      const size = blocks.reduce((sum, { length }) => sum + length, 0);
      yield* swarm.uploadThrottle.take(size);
      // The data is read into the end of the buffer, and each block is then moved forward behind its header.
      const out = Buffer.allocUnsafe(size + HEADER_BYTES * blocks.length);
      let from = HEADER_BYTES * blocks.length;
      const lacking = yield* content.storage.read(blocks[0].index, blocks[0].begin, out.subarray(from));
      if (lacking) throw new PikeError("FILE_CHANGED", `Cannot upload ${lacking.path}: it shrank or vanished`);
      let at = 0;
      for (const { index, begin, length } of blocks) {
        at = out.writeUInt32BE(
          begin,
          out.writeUInt32BE(index, out.writeUInt8(Id.PIECE, out.writeUInt32BE(9 + length, at))),
        );
        out.copyWithin(at, from, (from += length));
        at += length;
      }
      if (stream.isClosed) break;
      stream.send(out);
      sent.total += size;
      swarm.sent.total += size;
      try {
        yield* stream.drain();
      } catch {
        break; // The peer's reader reports it.
      }
    }
    this.#isServing = false;
  }

  /** The next requests, as far as one read can answer them. */
  #takeRun(maxBytes: number): Block[] {
    const queue = this.#queue;
    const [first] = queue;
    let count = 1;
    for (
      let end = first.begin + first.length;
      queue[count]?.index === first.index && queue[count].begin === end && end - first.begin < maxBytes;
    ) {
      end += queue[count++].length;
    }
    return queue.splice(0, count);
  }
}
