// A table maps codes to values. A code is one to four bytes, read as a big-endian number. A value is a code point, or
// two characters as `first * 0x10000 + second`.
//
// Packed, it is a list of changes to a base table, as numbers in printable ASCII: any digits of base 57 from "#",
// then a last digit of base 34 from "]". ASCII keeps the source a one-byte string, which V8 scans fastest.
//
// The changes for decoding come in pages, so that a short text unpacks little. Those of single bytes come first. Each
// later page starts with "!", its number in base 36, and "#".

/** Moves on by the next number of keys. */
const SKIP = 0;
/** The next number of keys each have the previous value plus one. */
const RUN = 1;
/** The key has no value. */
const REMOVE = 2;
/** From here up: the key's value, as a zigzag-coded difference from the previous one. */
const FIRST_DELTA = 3;

const PAGE_KEYS = 64;

/** In `small`: no value, or one that only `large` can hold. U+FFFF is in no table of codes, and FF FF is no code. */
export const NONE = 0xffff;

/** A map of numbers whose usual entries lie in an array, for tight loops to index. */
export class NumberMap {
  readonly small: Uint16Array;
  readonly large = new Map<number, number>();

  constructor(size: number) {
    this.small = new Uint16Array(size).fill(NONE);
  }

  get(key: number): number | undefined {
    const value = key < this.small.length ? this.small[key] : NONE;
    return value === NONE ? this.large.get(key) : value;
  }

  /** An older entry in `large` may stay, since `small` is asked first. */
  set(key: number, value: number): void {
    if (key < this.small.length) this.small[key] = value < NONE ? value : NONE;
    if (key >= this.small.length || value >= NONE) this.large.set(key, value);
  }

  delete(key: number): void {
    if (key < this.small.length) this.small[key] = NONE;
    this.large.delete(key);
  }

  forEach(visit: (key: number, value: number) => void): void {
    const { small } = this;
    for (let key = 0; key < small.length; key++) if (small[key] !== NONE) visit(key, small[key]);
    for (const [key, value] of this.large) if (key >= small.length || small[key] === NONE) visit(key, value);
  }
}

/** A map whose pages are unpacked as `get` asks for them. Until then, `small` has NONE for their keys. */
export class PagedMap extends NumberMap {
  /** The changes of the base tables, then the table's own. */
  readonly #layers: readonly string[];
  readonly #unpacked = new Set<number>();

  constructor(size: number, layers: readonly string[]) {
    super(size);
    this.#layers = layers;
    for (const layer of layers) unpack(layer, this);
  }

  override get(key: number): number | undefined {
    return super.get(key) ?? (this.#unpackPage(Math.floor(key / PAGE_KEYS)) ? super.get(key) : undefined);
  }

  override forEach(visit: (key: number, value: number) => void): void {
    for (const layer of this.#layers) {
      for (const [, page] of layer.matchAll(/!(\w+)#/g)) this.#unpackPage(parseInt(page, 36));
    }
    super.forEach(visit);
  }

  /** False if that was done before. */
  #unpackPage(page: number): boolean {
    if (this.#unpacked.has(page)) return false;
    this.#unpacked.add(page);
    const head = `!${page.toString(36)}#`;
    for (const layer of this.#layers) {
      const start = layer.indexOf(head);
      if (start >= 0) unpack(layer, this, start + head.length, PAGE_KEYS * page);
    }
    return true;
  }
}

/** Applies packed changes to `map`, from `at` up to the next page. */
export function unpack(packed: string, map: NumberMap, at = 0, key = 0): void {
  const { small } = map;
  let value = 0;
  let number = 0;
  let operation = FIRST_DELTA;
  for (; at < packed.length; at++) {
    const digit = packed.charCodeAt(at);
    if (digit < 0x5d) {
      if (digit === 0x21) return;
      number = number * 57 + digit - 0x23;
      continue;
    }
    number = number * 34 + digit - 0x5d;
    if (operation === SKIP) {
      key += number;
      operation = FIRST_DELTA;
    } else if (operation === RUN) {
      if (key + number <= small.length && value + number < NONE) while (number-- > 0) small[key++] = ++value;
      else while (number-- > 0) map.set(key++, ++value);
      operation = FIRST_DELTA;
    } else if (number >= FIRST_DELTA) {
      number -= FIRST_DELTA;
      value += number % 2 === 0 ? number / 2 : -(number + 1) / 2;
      if (key < small.length && value < NONE) small[key++] = value;
      else map.set(key++, value);
    } else if (number === REMOVE) {
      map.delete(key++);
    } else {
      operation = number;
    }
    number = 0;
  }
}
