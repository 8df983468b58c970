import { compareBytes } from "@pike/buffer";
import { FormatError } from "@pike/core";
import type { Dictionary, Value } from "./decode.js";
import { asCount, asDictionary, asList, asText, asTexts } from "./fields.js";
import { keyToBytes } from "./text.js";

/** One file of a torrent. */
export interface TorrentFile {
  /** Where it goes below the target folder, with `/` between the parts. It starts with the torrent's name. */
  path: string;
  /** Its size in bytes. */
  length: number;
  /** Where it starts in the data that the pieces cover. */
  offset: number;
  /** Whether it is only zeros that align the next file (BEP 47). Those are never written to disk. */
  isPadding: boolean;
  /** Whether it is marked as a program. */
  isExecutable: boolean;
  /** For a symbolic link, what it points to. Links are reported, never created. */
  linkTarget?: string;
}

export const badTorrent = (reason: string): FormatError =>
  new FormatError("BAD_TORRENT", `Cannot read the torrent: ${reason}`);

export function safePath(parts: readonly (string | undefined)[]): string {
  const kept = parts.filter((part) => part !== "" && part !== ".");
  if (kept.length === 0 || kept.includes(undefined)) throw badTorrent("a file has no name");
  if (kept.some((part) => /[/\0]|(^|\\)\.\.($|\\)/.test(part!))) {
    const path = JSON.stringify(parts.join("/"));
    throw new FormatError("UNSAFE_PATH", `Cannot read the torrent: the path ${path} could leave the target folder`);
  }
  return kept.join("/");
}

function fileOf(entry: Dictionary, path: string, offset: number): TorrentFile {
  const attributes = asText(entry.attr) ?? "";
  const isLink = attributes.includes("l") && entry["symlink path"] !== undefined;
  const length = asCount(entry.length ?? (isLink ? 0 : undefined));
  if (length === undefined || !Number.isSafeInteger(offset + length))
    throw badTorrent(`${JSON.stringify(path)} has no valid length`);
  const isPadding = attributes.includes("p") || path.includes("/_____padding_file_");
  const file = { path, length, offset, isPadding, isExecutable: attributes.includes("x") };
  return isLink ? { ...file, linkTarget: asTexts(entry["symlink path"]).join("/") } : file;
}

export function readV1Files(info: Dictionary, name: string): TorrentFile[] {
  if (info.files === undefined) return [fileOf(info, name, 0)];
  let offset = 0;
  return asList(info.files).map((item) => {
    const entry = asDictionary(item) ?? {};
    // BEP 47 lets padding go without a path.
    const parts = entry["path.utf-8"] ?? entry.path;
    const path = !parts && asText(entry.attr)?.includes("p") ? ".pad" : safePath(asList(parts).map(asText));
    const file = fileOf(entry, `${name}/${path}`, offset);
    offset += file.length;
    return file;
  });
}

/** BEP 52: a tree in which the empty key marks a file, and each file starts a new piece. */
export function readV2Files(info: Dictionary, name: string, pieceLength: number): TorrentFile[] {
  const files: TorrentFile[] = [];
  let offset = 0;
  function visit(node: Value | undefined, parts: (string | undefined)[]): void {
    const folder = asDictionary(node);
    if (!folder) throw badTorrent("its file tree is malformed");
    const entry = asDictionary(folder[""]);
    if (entry) {
      files.push(fileOf(entry, safePath(parts), offset));
      offset += Math.ceil(files.at(-1)!.length / pieceLength) * pieceLength;
      return;
    }
    const children = Object.keys(folder).map((key) => ({ key, bytes: keyToBytes(key) }));
    children.sort((a, b) => compareBytes(a.bytes, b.bytes));
    for (const { key, bytes } of children) visit(folder[key], [...parts, asText(bytes)]);
  }
  visit(info["file tree"], []);
  if (files.length === 1 && !files[0].path.includes("/")) return files;
  return files.map((file) => ({ ...file, path: `${name}/${file.path}` }));
}
