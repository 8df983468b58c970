import { compareOids } from "../wire/oid.js";

const MAX_BLOCK = 512;

interface Keyed {
  readonly oid: string;
}

/** The position of the first item for which `isPast` holds. */
function bisect<T>(items: readonly T[], isPast: (item: T) => boolean): number {
  let low = 0;
  for (let high = items.length; low < high;) {
    const middle = (low + high) >> 1;
    if (isPast(items[middle])) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** The position of the first of the sorted `items` that comes after `oid`. */
export function positionAfter(items: readonly Keyed[], oid: string): number {
  return bisect(items, (item) => compareOids(item.oid, oid) > 0);
}

interface Link<T> extends Keyed {
  item: T;
  next: Link<T> | undefined;
}

/**
 * Items in OID order. They lie in blocks, so that adding or removing one never moves them all, and are linked, so
 * that each step of a walk needs no search.
 */
export class OidList<T extends Keyed> {
  readonly #byOid = new Map<string, Link<T>>();
  readonly #blocks: Link<T>[][] = [];

  get(oid: string): T | undefined {
    return this.#byOid.get(oid)?.item;
  }

  /** The last item that is not after `oid`. */
  floor(oid: string): T | undefined {
    return this.#floor(oid)?.item;
  }

  after(oid: string): T | undefined {
    const link = this.#floor(oid);
    return (link ? link.next : this.#blocks[0]?.[0])?.item;
  }

  set(item: T): void {
    const { oid } = item;
    const previous = this.#floor(oid);
    if (previous?.oid === oid) return void (previous.item = item);
    const link = { oid, item, next: previous ? previous.next : this.#blocks[0]?.[0] };
    if (previous) previous.next = link;
    this.#byOid.set(oid, link);
    const at = this.#blockOf(oid);
    const block = (this.#blocks[at] ??= []);
    block.splice(positionAfter(block, oid), 0, link);
    if (block.length > MAX_BLOCK) this.#blocks.splice(at + 1, 0, block.splice(MAX_BLOCK / 2));
  }

  delete(oid: string): boolean {
    if (!this.#byOid.delete(oid)) return false;
    const at = this.#blockOf(oid);
    const block = this.#blocks[at];
    const [{ next }] = block.splice(positionAfter(block, oid) - 1, 1);
    if (block.length === 0) this.#blocks.splice(at, 1);
    const previous = this.#floor(oid);
    if (previous) previous.next = next;
    return true;
  }

  #floor(oid: string): Link<T> | undefined {
    const exact = this.#byOid.get(oid);
    if (exact) return exact;
    const block = this.#blocks[this.#blockOf(oid)];
    return block?.[positionAfter(block, oid) - 1];
  }

  #blockOf(oid: string): number {
    return Math.max(bisect(this.#blocks, (block) => compareOids(block[0].oid, oid) > 0) - 1, 0);
  }
}
