import { LimitError } from "@pike/core";
import { badBlock, BlockReader } from "./block-reader.js";
import type { Field } from "./field.js";
import { sizeOf, Table } from "./table.js";

const isSizeUpdate = (byte: number): boolean => (byte & 0xe0) === 0x20;

export class Decoder {
  readonly table: Table;
  readonly #maxListSize: number;
  #limit: number;
  /** After the limit has dropped below the table's capacity: the most that the next size update may give. */
  #awaitedSize: number | undefined;
  #failure: unknown;

  constructor(limit: number, maxListSize: number) {
    this.table = new Table(limit);
    this.#limit = limit;
    this.#maxListSize = maxListSize;
  }

  setLimit(limit: number): void {
    this.#limit = limit;
    if (limit < (this.#awaitedSize ?? this.table.capacity)) this.#awaitedSize = limit;
  }

  decode(bytes: Uint8Array): Field[] {
    if (this.#failure) throw this.#failure;
    const reader = new BlockReader(bytes);
    const fields: Field[] = [];
    let size = 0;
    try {
      this.#readSizeUpdates(reader);
      // Past the limit the fields are dropped but still read, so that the table stays in step with the peer's.
      while (reader.at < bytes.length) {
        const field = this.#readField(reader);
        size += sizeOf(field[0], field[1]);
        if (size <= this.#maxListSize) fields.push(field);
      }
    } catch (error) {
      throw (this.#failure = error);
    }
    this.#checkSize(size);
    return fields;
  }

  /** The table changes only once the whole field is read, so a call that ran out of input can be made again. */
  decodeField(reader: BlockReader): Field | undefined {
    if (this.#failure) throw this.#failure;
    this.#readSizeUpdates(reader);
    return reader.at < reader.bytes.length ? this.#readField(reader) : undefined;
  }

  #checkSize(size: number): void {
    if (size <= this.#maxListSize) return;
    const limit = { limit: "maxHeaderListSize", max: this.#maxListSize };
    throw new LimitError(`Cannot decode a header block: its fields take ${size} bytes`, limit);
  }

  #readSizeUpdates(reader: BlockReader): void {
    while (reader.at < reader.bytes.length && isSizeUpdate(reader.bytes[reader.at])) {
      const start = reader.at;
      const size = reader.readInteger(0x1f);
      const limit = this.#awaitedSize ?? this.#limit;
      if (size > limit)
        throw badBlock("BAD_TABLE_SIZE", `a table size of ${size} is over the limit of ${limit}`, start);
      this.#awaitedSize = undefined;
      this.table.resize(size);
    }
    if (this.#awaitedSize !== undefined && reader.at < reader.bytes.length) {
      throw badBlock("BAD_TABLE_SIZE", `it must first shrink the table to ${this.#awaitedSize} or less`, reader.at);
    }
  }

  #readField(reader: BlockReader): Field {
    const { table } = this;
    const start = reader.at;
    const first = reader.bytes[start];
    if (isSizeUpdate(first)) throw badBlock("BAD_TABLE_SIZE", "a table size update follows a field", start);
    const index = reader.readInteger(first >= 0x80 ? 0x7f : first >= 0x40 ? 0x3f : 0x0f);
    if ((index > 0 || first >= 0x80) && !table.has(index)) {
      throw badBlock("BAD_INDEX", `the table has no index ${index}`, start);
    }
    if (first >= 0x80) return [table.nameAt(index), table.valueAt(index)];
    const name = index === 0 ? reader.readString() : table.nameAt(index);
    const value = reader.readString();
    if (first >= 0x40) table.add(name, value);
    else if (first >= 0x10) return [name, value, "never-indexed"];
    return [name, value];
  }
}
