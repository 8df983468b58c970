import { BlockWriter } from "./block-writer.js";
import { checkField, type FieldInput } from "./field.js";
import { STATIC_NAMES, staticIndexOf } from "./static-table.js";
import { DEFAULT_TABLE_SIZE, sizeOf, Table } from "./table.js";

/** A peer may offer a table of 4 GB; an encoder need not fill it. */
const DEFAULT_WANTED_SIZE = 65_536;

/** Their values seldom come twice, so they are not worth an eviction. */
const VOLATILE_NAMES = [
  ":path",
  "age",
  "content-length",
  "etag",
  "if-modified-since",
  "if-none-match",
  "location",
  "set-cookie",
];
const IS_VOLATILE = STATIC_NAMES.map((name) => VOLATILE_NAMES.includes(name));
const [PATH, COOKIE, AUTHORIZATION, PROXY_AUTHORIZATION] = [
  ":path",
  "cookie",
  "authorization",
  "proxy-authorization",
].map(staticIndexOf);

export class Encoder {
  readonly table: Table;
  #limit: number;
  #wanted: number;
  /** The capacity that the peer last heard of, and the least that the table has had since. */
  #announced = DEFAULT_TABLE_SIZE;
  #smallest: number;

  constructor(limit: number) {
    this.table = new Table(limit);
    this.#limit = this.#smallest = limit;
    this.#wanted = Math.max(limit, DEFAULT_WANTED_SIZE);
  }

  setLimit(limit: number): void {
    this.#limit = limit;
    this.#resize();
  }

  setWantedSize(size: number): void {
    this.#wanted = size;
    this.#resize();
  }

  encode(fields: readonly FieldInput[]): Uint8Array {
    const writer = new BlockWriter();
    this.#writeSizeUpdates(writer);
    this.table.begin();
    try {
      for (let i = 0; i < fields.length; i++) this.#writeField(writer, fields[i]);
    } catch (error) {
      // The peer will never see this block, so the table must not be left ahead of the peer's.
      this.table.rollBack();
      throw error;
    }
    this.#announced = this.#smallest = this.table.capacity;
    return writer.finish();
  }

  #resize(): void {
    this.table.resize(Math.min(this.#limit, this.#wanted));
    this.#smallest = Math.min(this.#smallest, this.table.capacity);
  }

  /** RFC 7541 §4.2: the smallest size since the last block, then the final one. */
  #writeSizeUpdates(writer: BlockWriter): void {
    const { capacity } = this.table;
    const hasDipped = this.#smallest < Math.min(capacity, this.#announced);
    if (hasDipped) writer.writeInteger(0x20, 0x1f, this.#smallest);
    if (hasDipped || capacity !== this.#announced) writer.writeInteger(0x20, 0x1f, capacity);
  }

  #writeField(writer: BlockWriter, field: FieldInput): void {
    checkField(field);
    const name = field[0];
    const value = field[1];
    const indexing = field.length > 2 ? field[2] : undefined;
    const nameIndex = staticIndexOf(name);
    writer.reserve(name.length + value.length);
    if (indexing === undefined ? isSensitive(name, nameIndex, value) : indexing === "never-indexed") {
      return writeLiteral(writer, 0x10, 0x0f, nameIndex || this.table.findName(name), name, value);
    }
    const found = this.table.find(name, nameIndex, value);
    if (found > 0) return writer.writeInteger(0x80, 0x7f, found);
    if (indexing === undefined ? this.#isWorthIndexing(nameIndex, sizeOf(name, value)) : indexing === "indexed") {
      writeLiteral(writer, 0x40, 0x3f, Math.abs(found), name, value);
      this.table.add(name, value, nameIndex);
    } else {
      writeLiteral(writer, 0x00, 0x0f, Math.abs(found), name, value);
    }
  }

  #isWorthIndexing(nameIndex: number, size: number): boolean {
    const { table } = this;
    // An API client asks for the same few paths again and again, so those get a place while there is room.
    if (nameIndex === PATH) return table.size + size <= table.capacity / 2;
    return size <= 0.75 * table.capacity && !IS_VOLATILE[nameIndex];
  }
}

/** RFC 7541 §7.1.3: credentials, and cookies short enough to be guessed from the size of a block. */
function isSensitive(name: string, nameIndex: number, value: string): boolean {
  const { length } = name;
  if (length !== 6 && length !== 13 && length !== 19) return false;
  const index = nameIndex || staticIndexOf(name.toLowerCase());
  return index === COOKIE ? value.length < 20 : index === AUTHORIZATION || index === PROXY_AUTHORIZATION;
}

function writeLiteral(
  writer: BlockWriter,
  pattern: number,
  mask: number,
  index: number,
  name: string,
  value: string,
): void {
  writer.writeInteger(pattern, mask, index);
  if (index === 0) writer.writeString(name);
  writer.writeString(value);
}
