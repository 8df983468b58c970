const MIN_ADDITIONS = 512;

/**
 * A map for entries that come and go with every query. A `Map` links each table that it outgrows to the next, so one
 * that V8 has promoted keeps every later entry alive until a full collection. Moving to a new `Map` cuts that chain.
 */
export class BusyTable<K, V> {
  #entries = new Map<K, V>();
  #additionsLeft = MIN_ADDITIONS;

  get size(): number {
    return this.#entries.size;
  }

  get(key: K): V | undefined {
    return this.#entries.get(key);
  }

  add(key: K, value: V): void {
    if (--this.#additionsLeft === 0) {
      this.#entries = new Map(this.#entries);
      this.#additionsLeft = MIN_ADDITIONS + 4 * this.size;
    }
    this.#entries.set(key, value);
  }

  delete(key: K): void {
    this.#entries.delete(key);
  }

  values(): V[] {
    return [...this.#entries.values()];
  }
}
