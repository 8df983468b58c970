/**
 * A map for entries that come and go with every query. A `Map` that has grown links its old table to the new one, and
 * an old table that V8 has promoted then keeps every later entry alive until a full collection.
 */
export class BusyTable<K extends string | number, V> {
  size = 0;
  readonly #entries = Object.create(null) as Partial<Record<K, V>>;

  get(key: K): V | undefined {
    return this.#entries[key];
  }

  /** `key` must be new. */
  add(key: K, value: V): void {
    this.#entries[key] = value;
    this.size++;
  }

  delete(key: K): void {
    if (this.#entries[key] === undefined) return;
    delete this.#entries[key];
    this.size--;
  }

  values(): V[] {
    return Object.values(this.#entries) as V[];
  }
}
