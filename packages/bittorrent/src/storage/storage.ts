import { FormatError, PikeError, type Mode, type Op } from "@pike/core";
import fs from "node:fs";
import { join } from "node:path";
import { badTorrent, type TorrentFile } from "../wire/file-list.js";
import { Disk, diskError } from "./disk.js";
import type { Layout } from "./layout.js";

const WINDOWS_TRAPS = /[\\:<>"|?*\x01-\x1f]|[. ](\/|$)|(^|\/)(con|prn|aux|nul|com\d|lpt\d)(\.|\/|$)/i;

/** Pieces on disk. */
export class Storage {
  readonly layout: Layout;
  readonly #disk: Disk;
  readonly #locate: (file: TorrentFile) => string;

  constructor(mode: Mode, layout: Layout, locate: (file: TorrentFile) => string) {
    this.layout = layout;
    this.#disk = new Disk(mode);
    this.#locate = locate;
  }

  /** Fills `into`, or returns the file that is missing or too short. */
  *read(piece: number, begin: number, into: Uint8Array): Op<TorrentFile | undefined> {
    for (const { file, position, from, to } of this.layout.extents(piece, begin, into.length)) {
      if (file.isPadding) into.fill(0, from, to);
      else if (!(yield* this.#disk.read(this.#locate(file), into.subarray(from, to), position))) return file;
    }
    return undefined;
  }

  *write(piece: number, bytes: Uint8Array, selected: ReadonlySet<TorrentFile>): Op<void> {
    for (const { file, position, from, to } of this.layout.extents(piece)) {
      if (selected.has(file)) yield* this.#disk.write(this.#locate(file), bytes.subarray(from, to), position);
    }
  }

  close(): void {
    this.#disk.close();
  }
}

/** Refuses paths that this system would not keep apart, or would take for something else. */
export function checkPaths(files: readonly TorrentFile[]): void {
  const seen = new Set<string>();
  for (const { path } of files) {
    if (process.platform === "win32" && WINDOWS_TRAPS.test(path)) {
      throw new FormatError(
        "UNSAFE_PATH",
        `Cannot use the torrent: Windows does not allow the path ${JSON.stringify(path)}`,
      );
    }
    const folded =
      process.platform === "win32" || process.platform === "darwin" ? path.normalize().toLowerCase() : path;
    if (seen.has(folded)) throw badTorrent(`two files have the path ${JSON.stringify(path)}`);
    seen.add(folded);
  }
}

/** Creates the folders and files that are missing. A link below `directory` could lead out of it, and is refused. */
export function createFiles(directory: string, files: Iterable<TorrentFile>): void {
  const folders = new Set<string>();
  let path = directory;
  try {
    fs.mkdirSync(directory, { recursive: true });
    for (const file of files) {
      path = directory;
      const parts = file.path.split("/");
      for (const [depth, part] of parts.entries()) {
        path = join(path, part);
        const isFolder = depth < parts.length - 1;
        if (isFolder && folders.has(path)) continue;
        const found = fs.lstatSync(path, { throwIfNoEntry: false });
        if (found?.isSymbolicLink()) throw new PikeError("UNSAFE_PATH", `Cannot write ${path}: it is a symbolic link`);
        if (found && !(isFolder ? found.isDirectory() : found.isFile())) {
          throw new PikeError(
            "EEXIST",
            `Cannot write ${path}: it exists, and is not a ${isFolder ? "folder" : "file"}`,
          );
        }
        if (isFolder) folders.add(path);
        if (found) continue;
        if (isFolder) fs.mkdirSync(path);
        else fs.closeSync(fs.openSync(path, "wx", file.isExecutable ? 0o777 : 0o666));
      }
    }
  } catch (error) {
    throw diskError("create", path, error);
  }
}

/** Cuts off what a longer file of the same name left behind. */
export function trimFiles(directory: string, files: Iterable<TorrentFile>): void {
  for (const file of files) {
    const path = join(directory, file.path);
    try {
      if (fs.lstatSync(path).size > file.length) fs.truncateSync(path, file.length);
    } catch (error) {
      throw diskError("finish", path, error);
    }
  }
}
