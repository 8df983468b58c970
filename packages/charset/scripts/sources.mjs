// Reads mappings and names from the programs and packages that generate.mjs credits.
// A mapping is { decodes: Map<code, value>, encodes: Map<value, code> }, with codes and values as in src/tables/unpack.ts.
import { execFileSync, spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { gunzipSync } from "node:zlib";

const CHARMAPS = "/usr/share/i18n/charmaps";
const require = createRequire(new URL("../../../test/package.json", import.meta.url));
const singleByte = require("@exodus/bytes/single-byte.js");
const multiByte = require("@exodus/bytes/multi-byte.js");
const run = (command, args, input) => execFileSync(command, args, { input, maxBuffer: 1 << 26 });

export const range = (first, last) => Array.from({ length: last - first + 1 }, (_, i) => first + i);
const codeOf = (bytes) => bytes.reduce((code, byte) => code * 256 + byte, 0);
export const valueOf = (text) => [...text].reduce((value, char) => value * 0x10000 + char.codePointAt(0), 0);

/** A mapping in which every character is written as the first code that has it. */
export function reversible(entries) {
  const decodes = new Map(entries);
  return {
    decodes,
    encodes: new Map([...decodes].toSorted((a, b) => b[0] - a[0]).map(([code, value]) => [value, code])),
  };
}

export const charmapNames = () => readdirSync(CHARMAPS).map((file) => file.replace(/\.gz$/, ""));

/** One of glibc's charmaps, with its `aliases`. */
export function charmap(name) {
  const text = gunzipSync(readFileSync(join(CHARMAPS, `${name}.gz`))).toString("latin1");
  const [decodes, encodes] = [new Map(), new Map()];
  for (const line of text.slice(0, text.indexOf("END CHARMAP")).split("\n")) {
    const match =
      /^(?<oneWay>%IRREVERSIBLE%)?%?(?<points>(?:<U\w{4,8}>)+)\s+(?<bytes>(?:\/x\w\w)+)/.exec(line) ??
      /^<\S+>\s+(?<bytes>(?:\/x\w\w)+)\s+(?<points><U\w{4}>)/.exec(line);
    if (!match) continue;
    const { oneWay, points, bytes } = match.groups;
    const chars = points.match(/(?<=<U)\w+/g).map((hex) => String.fromCodePoint(parseInt(hex, 16)));
    // Lines that are commented out count only for two characters to a code, which a charmap cannot express.
    if (line.startsWith("%") && !oneWay && chars.length === 1) continue;
    const [code, value] = [parseInt(bytes.replaceAll("/x", ""), 16), valueOf(chars.join(""))];
    if (!decodes.has(code)) decodes.set(code, value);
    if (!oneWay && !encodes.has(value) && decodes.get(code) === value) encodes.set(value, code);
  }
  return { decodes, encodes, aliases: [...text.matchAll(/^% alias (\S+)/gm)].map((match) => match[1]) };
}

/** Converts all of `sequences` in one run, each followed by `newline`, and keeps those that give one character. */
function probeLines(sequences, newline, convert, codeFor = codeOf) {
  const lines = convert(Buffer.from(sequences.flatMap((bytes) => [...bytes, newline])))
    .toString()
    .split("\n");
  if (lines.length !== sequences.length + 1) throw new Error("The converter lost or added a line");
  return sequences.flatMap((bytes, i) => ([...lines[i]].length === 1 ? [[codeFor(bytes), valueOf(lines[i])]] : []));
}

/** What an ICU converter makes of each of `sequences`. `newline` is its code for a line feed. */
export function icu(name, newline, sequences = range(0, 255).map((byte) => [byte])) {
  const convert = (input) => run("uconv", ["-f", name, "-t", "utf-8", "--from-callback", "skip"], input);
  const others = sequences.filter((bytes) => bytes.at(-1) !== newline || bytes.length > 1);
  return reversible([[newline, 0x0a], ...probeLines(others, newline, convert)]);
}

/** ISO-IR-165 in EUC form. glibc has it only inside ISO-2022-CN-EXT. */
export function isoIr165() {
  const sequences = pairs(range(0x21, 0x7e), range(0x21, 0x7e)).map((pair) => [
    0x1b,
    0x24,
    0x29,
    0x45,
    0x0e,
    ...pair,
    0x0f,
  ]);
  // Its status is 1 when it has left something out.
  const convert = (input) => spawnSync("iconv", ["-c", "-f", "ISO-2022-CN-EXT", "-t", "UTF-8"], { input }).stdout;
  return reversible(probeLines(sequences, 0x0a, convert, (bytes) => codeOf(bytes.slice(5, 7)) + 0x8080));
}

const pairs = (leads, trails) => leads.flatMap((lead) => trails.map((trail) => [lead, trail]));

/** What the WHATWG decoder and encoder do with codes of up to three bytes. */
export function whatwg(name, isMultiByte) {
  const decode = (isMultiByte ? multiByte.createMultibyteDecoder : singleByte.createSinglebyteDecoder)(name, true);
  const encode = (isMultiByte ? multiByte.createMultibyteEncoder : singleByte.createSinglebyteEncoder)(name);
  const decodes = new Map();
  const probe = (bytes) => {
    const text = decode(Uint8Array.from(bytes));
    if (!text.includes("\ufffd")) decodes.set(codeOf(bytes), valueOf(text));
  };
  range(0, 255).forEach((byte) => probe([byte]));
  if (!isMultiByte) return reversible(decodes);
  const leads = range(0x81, 0xfe).filter((byte) => !decodes.has(byte));
  pairs(leads, range(0x40, 0xfe)).forEach(probe);
  if (name === "euc-jp") pairs(range(0xa1, 0xfe), range(0xa1, 0xfe)).forEach((pair) => probe([0x8f, ...pair]));
  const encodes = new Map();
  for (const value of new Set([...range(0, 0xffff), ...decodes.values()])) {
    try {
      const bytes = encode(String.fromCodePoint(value));
      if (bytes.length <= 2) encodes.set(value, codeOf(bytes));
    } catch {
      // The encoder has no code for it.
    }
  }
  return { decodes, encodes };
}

/** GB18030's four-byte codes below U+10000, from pointer to code point. */
export function whatwgGb18030Pointers() {
  const decode = multiByte.createMultibyteDecoder("gb18030");
  const bytesOf = (p) => [0x81 + p / 12600, 0x30 + ((p / 1260) % 10), 0x81 + ((p / 10) % 126), 0x30 + (p % 10)];
  return new Map(range(0, 39419).map((pointer) => [pointer, valueOf(decode(Uint8Array.from(bytesOf(pointer))))]));
}

/** From the name of each WHATWG encoding to its other labels. */
export function whatwgLabels() {
  return require(join(dirname(require.resolve("@exodus/bytes/single-byte.js")), "fallback/encoding.labels.js")).default;
}

/** IANA's registry, of which the Perl module I18N::Charset carries a copy. `names` starts with the preferred one. */
export function ianaRegistry() {
  const text = readFileSync("/usr/share/perl5/I18N/Charset.pm", "utf8");
  return [...text.slice(text.indexOf("<registry")).matchAll(/<record[ >].*?<\/record>/gs)].map(([record]) => {
    const all = (tag) => [...record.matchAll(new RegExp(`<${tag}>([^<\\s]+)`, "g"))].map((match) => match[1]);
    return { mib: Number(all("value")[0]), names: [...all("preferred_alias"), ...all("name"), ...all("alias")] };
  });
}

/** Lists of names that mean the same to glibc's iconv. */
export function iconvAliases() {
  const multiarch = readdirSync("/usr/lib").find((name) => name.endsWith("-linux-gnu"));
  const files = ["gconv-modules", "gconv-modules.d/gconv-modules-extra.conf"];
  const text = files.map((file) => readFileSync(join("/usr/lib", multiarch, "gconv", file), "utf8")).join("\n");
  return [...text.matchAll(/^alias\s+([^\s/]+)\/\/\s+([^\s/]+)\/\//gm)].map(([, alias, name]) => [name, alias]);
}

/** Lists of names that mean the same to recode. */
export function recodeAliases() {
  const lines = run("recode", ["-l"]).toString("latin1").trim().split("\n");
  return lines.filter((line) => !line.startsWith("/")).map((line) => line.split(" ").map((name) => name.split("/")[0]));
}
