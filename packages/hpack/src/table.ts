import { FIRST_DYNAMIC_INDEX, LAST_INDEXES, STATIC_NAMES, STATIC_VALUES } from "./static-table.js";

/** The size of the dynamic table with which an HTTP/2 connection starts, in bytes. */
export const DEFAULT_TABLE_SIZE = 4096;

/** RFC 7541 §4.1. */
export const sizeOf = (name: string, value: string): number => name.length + value.length + 32;

const UNLISTED = -1;

interface Entry {
  readonly name: string;
  readonly value: string;
  readonly nameIndex: number;
  /** How many entries were added before this one. */
  readonly serial: number;
  /** The neighbours among the entries of the same name. */
  older: Entry | undefined;
  newer: Entry | undefined;
}

/** The index space of RFC 7541 §2.3.3: the static table, then the dynamic table, newest first. */
export class Table {
  size = 0;
  #capacity: number;
  #ring = new Array<Entry | undefined>(32);
  #added = 0;
  #evicted = 0;
  /** For `rollBack`: how many entries had been added at `begin`, and those evicted since. */
  #begun = 0;
  #undo: Entry[] | undefined;
  // The newest entry of each name: by its index in the static table, or by itself if it has none.
  readonly #newestByIndex = new Array<Entry | undefined>(FIRST_DYNAMIC_INDEX);
  #newestByName: Map<string, Entry> | undefined;

  constructor(capacity: number) {
    this.#capacity = capacity;
  }

  get capacity(): number {
    return this.#capacity;
  }

  resize(capacity: number): void {
    this.#capacity = capacity;
    this.#evictTo(capacity);
  }

  /** Marks the state to which `rollBack` returns. */
  begin(): void {
    this.#begun = this.#added;
    if (this.#undo?.length !== 0) this.#undo = [];
  }

  rollBack(): void {
    this.#evictTo(0);
    for (const { name, value, nameIndex } of this.#undo!.splice(0)) this.add(name, value, nameIndex);
  }

  has(index: number): boolean {
    return index > 0 && index < FIRST_DYNAMIC_INDEX + this.#added - this.#evicted;
  }

  nameAt(index: number): string {
    return index < FIRST_DYNAMIC_INDEX ? STATIC_NAMES[index] : this.#entryAt(index).name;
  }

  valueAt(index: number): string {
    return index < FIRST_DYNAMIC_INDEX ? STATIC_VALUES[index] : this.#entryAt(index).value;
  }

  /** The index of the field; else the index of its name, negated; else 0. `nameIndex` is `staticIndexOf(name)`. */
  find(name: string, nameIndex: number, value: string): number {
    const newest = this.#newestOf(name, nameIndex);
    for (let entry = newest; entry !== undefined; entry = entry.older) {
      if (entry.value === value) return this.#indexOf(entry);
    }
    if (nameIndex === 0) return newest === undefined ? 0 : -this.#indexOf(newest);
    for (let index = nameIndex; index <= LAST_INDEXES[nameIndex]; index++) {
      if (STATIC_VALUES[index] === value) return index;
    }
    return -nameIndex;
  }

  /** The index of a name in the dynamic table, or 0. */
  findName(name: string): number {
    const newest = this.#newestByName?.get(name);
    return newest === undefined ? 0 : this.#indexOf(newest);
  }

  /** With `nameIndex`, which is `staticIndexOf(name)`, the entry can be found later. A decoder never searches. */
  add(name: string, value: string, nameIndex = UNLISTED): void {
    const size = sizeOf(name, value);
    // RFC 7541 §4.4: an oversized entry is legal; its only effect is to empty the table.
    this.#evictTo(Math.max(this.#capacity - size, 0));
    if (size > this.#capacity) return;
    if (this.#added - this.#evicted === this.#ring.length) this.#grow();
    const entry: Entry = { name, value, nameIndex, serial: this.#added, older: undefined, newer: undefined };
    if (nameIndex !== UNLISTED) {
      entry.older = this.#newestOf(name, nameIndex);
      if (entry.older !== undefined) entry.older.newer = entry;
      if (nameIndex > 0) this.#newestByIndex[nameIndex] = entry;
      else (this.#newestByName ??= new Map()).set(name, entry);
    }
    this.#ring[this.#added++ & (this.#ring.length - 1)] = entry;
    this.size += size;
  }

  #grow(): void {
    const ring = new Array<Entry | undefined>(2 * this.#ring.length);
    for (const entry of this.#ring) ring[entry!.serial & (ring.length - 1)] = entry;
    this.#ring = ring;
  }

  #newestOf(name: string, nameIndex: number): Entry | undefined {
    return nameIndex > 0 ? this.#newestByIndex[nameIndex] : this.#newestByName?.get(name);
  }

  #entryAt(index: number): Entry {
    return this.#ring[(this.#added - 1 - index + FIRST_DYNAMIC_INDEX) & (this.#ring.length - 1)]!;
  }

  #indexOf(entry: Entry): number {
    return FIRST_DYNAMIC_INDEX + this.#added - 1 - entry.serial;
  }

  #evictTo(size: number): void {
    while (this.size > size) {
      const slot = this.#evicted++ & (this.#ring.length - 1);
      const entry = this.#ring[slot]!;
      this.#ring[slot] = undefined;
      if (entry.serial < this.#begun) this.#undo!.push(entry);
      this.size -= sizeOf(entry.name, entry.value);
      if (entry.newer !== undefined) entry.newer.older = undefined;
      else if (entry.nameIndex > 0) this.#newestByIndex[entry.nameIndex] = undefined;
      else this.#newestByName?.delete(entry.name);
    }
  }
}
