import type { TorrentFile } from "../wire/file-list.js";
import { spanOf } from "../wire/metainfo.js";

/** The part of a range that lies in one file. */
export interface Extent {
  file: TorrentFile;
  /** Where it starts in the file. */
  position: number;
  /** Where it starts and ends in the range. */
  from: number;
  to: number;
}

/** How pieces lie over files. */
export class Layout {
  readonly pieceLength: number;
  readonly pieceCount: number;
  readonly size: number;
  readonly #files: TorrentFile[];

  constructor(files: readonly TorrentFile[], pieceLength: number) {
    this.#files = files.filter(({ length }) => length > 0);
    this.pieceLength = pieceLength;
    this.size = spanOf(files);
    this.pieceCount = Math.ceil(this.size / pieceLength);
  }

  sizeOf(piece: number): number {
    return Math.min(this.pieceLength, this.size - piece * this.pieceLength);
  }

  extents(piece: number, begin = 0, length = this.sizeOf(piece)): Extent[] {
    const files = this.#files;
    const start = piece * this.pieceLength + begin;
    let low = 0;
    for (let high = files.length - 1; low < high;) {
      const middle = (low + high + 1) >> 1;
      if (files[middle].offset <= start) low = middle;
      else high = middle - 1;
    }
    const extents = [];
    for (let from = 0; from < length;) {
      const file = files[low++];
      const position = start + from - file.offset;
      const to = Math.min(length, from + file.length - position);
      extents.push({ file, position, from, to });
      from = to;
    }
    return extents;
  }
}
