import { compareBytes } from "@pike/buffer";
import { LimitError, PikeError, type Mode, type Op } from "@pike/core";
import { join } from "node:path";
import { hashPieces } from "../storage/hash-pieces.js";
import { Layout } from "../storage/layout.js";
import { checkPaths, Storage } from "../storage/storage.js";
import { setBit } from "../wire/bitfield.js";
import { sha1 } from "../wire/fields.js";
import type { TorrentFile } from "../wire/file-list.js";
import type { Torrent } from "../wire/metainfo.js";
import { BLOCK_BYTES } from "../wire/peer-messages.js";
import type { AnyOptions, Limits } from "./options.js";
import { Picker, type Assembly, type Source } from "./picker.js";

export const v2OnlyError = (): PikeError =>
  new PikeError("V2_ONLY", "Cannot transfer a v2-only torrent: only v1 and hybrid torrents are supported");

/** A torrent's data: what is wanted, what is on disk, and the check that every piece must pass. */
export class Content {
  readonly torrent: Torrent;
  readonly layout: Layout;
  readonly storage: Storage;
  readonly selected: Set<TorrentFile>;
  /** The wanted pieces that we lack. */
  readonly missing: Set<number> = new Set();
  /** The pieces that we can serve. One that reaches into a file that is not selected is not stored whole. */
  readonly bitfield: Uint8Array;
  readonly total: number;
  /** Set by {@link check}. */
  picker!: Picker;
  bytes = 0;
  storedPieces = 0;
  /** The bytes that we cannot serve, which is what a tracker is told. */
  left: number;
  readonly #limits: Limits;
  /** For a piece that failed with several senders: what each sent, to compare with the good piece. */
  readonly #evidence = new Map<number, { sender: Source; hash: Uint8Array }[]>();

  constructor(mode: Mode, torrent: Torrent, directory: string, files: AnyOptions["files"], limits: Limits) {
    this.torrent = torrent;
    this.#limits = limits;
    this.layout = new Layout(torrent.files, torrent.pieceLength);
    if (this.layout.sizeOf(0) > limits.maxPieceBytes) {
      throw new LimitError("Cannot transfer the torrent: its pieces are too large", {
        limit: "maxPieceBytes",
        max: limits.maxPieceBytes,
      });
    }
    checkPaths(torrent.files.filter(isStored));
    this.storage = new Storage(mode, this.layout, (file) => join(directory, file.path));
    this.selected = new Set(select(torrent.files, files).filter(isStored));
    this.bitfield = new Uint8Array(Math.ceil(this.layout.pieceCount / 8));
    this.left = this.layout.size;
    this.total = 0;
    for (const { offset, length } of this.selected) {
      this.total += length;
      const first = Math.floor(offset / torrent.pieceLength);
      for (let piece = first; length > 0 && piece * torrent.pieceLength < offset + length; piece++)
        this.missing.add(piece);
    }
  }

  /** Finds out what is on disk already. */
  *check(onPiece: () => void): Op<void> {
    yield* hashPieces(this.storage, [...this.missing], (piece, outcome) => {
      if (!(outcome instanceof Uint8Array)) return;
      if (this.#matches(piece, outcome)) this.#count(piece, true);
      onPiece();
    });
    this.picker = new Picker(this.layout, [...this.missing], this.#limits.maxBufferBytes);
  }

  /** Verifies and writes a whole piece, and bans whoever spoiled it. Returns whether it was good. */
  *commit(assembly: Assembly): Op<boolean> {
    const { index, bytes } = assembly;
    const senders = assembly.senders as Source[];
    const hashOfBlock = (slot: number): Uint8Array =>
      sha1(bytes.subarray(slot * BLOCK_BYTES, (slot + 1) * BLOCK_BYTES));
    if (!this.#matches(index, sha1(bytes))) {
      if (senders.every((sender) => sender === senders[0])) senders[0].ban(index);
      else
        this.#evidence.set(
          index,
          senders.map((sender, slot) => ({ sender, hash: hashOfBlock(slot) })),
        );
      this.picker.finish(assembly, "failed");
      return false;
    }
    const culprits = this.#evidence.get(index)?.filter(({ hash }, slot) => compareBytes(hash, hashOfBlock(slot)) !== 0);
    this.#evidence.delete(index);
    for (const sender of new Set(culprits?.map(({ sender }) => sender))) sender.ban(index);
    yield* this.storage.write(index, bytes, this.selected);
    this.picker.finish(assembly, "done");
    this.#count(
      index,
      this.layout.extents(index).every(({ file }) => file.isPadding || this.selected.has(file)),
    );
    return true;
  }

  #matches(piece: number, hash: Uint8Array): boolean {
    return compareBytes(hash, this.torrent.pieces.subarray(20 * piece, 20 * piece + 20)) === 0;
  }

  #count(piece: number, isWhole: boolean): void {
    this.missing.delete(piece);
    for (const { file, from, to } of this.layout.extents(piece)) if (this.selected.has(file)) this.bytes += to - from;
    if (!isWhole) return;
    setBit(this.bitfield, piece);
    this.storedPieces++;
    this.left -= this.layout.sizeOf(piece);
  }
}

const isStored = (file: TorrentFile): boolean => !file.isPadding && (file.linkTarget === undefined || file.length > 0);

function select(files: TorrentFile[], choice: AnyOptions["files"]): TorrentFile[] {
  if (choice === undefined) return files;
  if (typeof choice === "function") return files.filter((file, index) => choice(file, index));
  const byPath = new Map(files.map((file) => [file.path, file]));
  return choice.flatMap((item) => {
    const found =
      typeof item === "number"
        ? (files[item] ?? [])
        : (byPath.get(item) ?? files.filter(({ path }) => path.startsWith(item.replace(/\/?$/, "/"))));
    if (!Array.isArray(found) || found.length > 0) return found;
    throw new RangeError(
      `The torrent has no file ${JSON.stringify(item)}; its first is ${JSON.stringify(files[0].path)}`,
    );
  });
}
