// Makes a .torrent file. It has no `await`: every call blocks.
import { createTorrentSync, formatMagnet, parseTorrent } from "@pike/bittorrent";
import { writeFileSync } from "node:fs";
import { command, numberOption, UsageError } from "./lib/command.mjs";

const USAGE = `
Usage: node make-torrent.mjs [options] path…

Makes a torrent of a file or folder, and prints its magnet link.

  -a, --announce URL   a tracker; commas join a tier, and each further use adds a tier
  -o, --output FILE    by default NAME.torrent; an existing file is never replaced
  --name NAME          the torrent's name, which several paths need
  --piece-length KIB   a power of two from 16; by default it suits the size
  --web-seed URL       a web server that has the files; may be repeated
  --comment TEXT       a remark
  --private            peers may come from the trackers only`;

const OPTIONS = {
  announce: { type: "string", short: "a", multiple: true },
  output: { type: "string", short: "o" },
  name: { type: "string" },
  "piece-length": { type: "string" },
  "web-seed": { type: "string", multiple: true },
  comment: { type: "string" },
  private: { type: "boolean" },
};

command(USAGE, OPTIONS, (options, paths) => {
  if (paths.length === 0) throw new UsageError("Give a file or folder");
  const bytes = createTorrentSync(paths, {
    announce: options.announce?.map((tier) => tier.split(",")),
    name: options.name,
    pieceLength: options["piece-length"] && 1024 * numberOption(options["piece-length"], "piece-length", 16),
    webSeeds: options["web-seed"],
    comment: options.comment,
    isPrivate: options.private,
  });
  const torrent = parseTorrent(bytes);
  writeFileSync(options.output ?? `${torrent.name}.torrent`, bytes, { flag: "wx" });
  console.log(formatMagnet(torrent));
});
