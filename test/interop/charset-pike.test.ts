import { readFileSync } from "node:fs";
import { decode, decoder, encode, encoder, isSupported } from "@pike/charset";
import { describe, expect, test } from "vitest";
import { allCharacters, hex, range, repertoireOf, tryDecode } from "../../packages/charset/test/support.js";
import { lacks, lacksVectors, vectorPath } from "../support/needs.mjs";
import { run } from "../support/process.mjs";

// A line for each job, both ways: a name and inputs in hex, and then the code points of each input, between commas.
const DECODE_ALL = String.raw`
  foreach (Stdio.stdin->read() / "\n", string job) {
    array words = job / " ";
    object decoder = Charset.decoder(words[0]);
    write("%s\n", map(words[1..], lambda(string input) {
      catch { return sprintf("%{%d %}", (array) decoder->clear()->feed(String.hex2string(input))->drain()); };
      return "";
    }) * ",");
  }`;

/** What Pike makes of each input of each job: undefined for an error, U+FFFD or no text. */
async function pikeDecodes(jobs: [name: string, inputs: ArrayLike<number>[]][]) {
  const hexOf = memoize((inputs: ArrayLike<number>[]) => inputs.map((bytes) => hex(Uint8Array.from(bytes))).join(" "));
  const input = jobs.map(([name, inputs]) => `${name} ${hexOf(inputs)}`).join("\n");
  const textOf = memoize((field: string) => {
    const text = field.replace(/(\d+) /g, (_, codePoint) => String.fromCodePoint(Number(codePoint)));
    return text === "" || text.includes("\ufffd") ? undefined : text;
  });
  const lines = (await run("pike", ["-e", DECODE_ALL], { input })).stdout.split("\n", jobs.length);
  return lines.map(memoize((line: string) => line.split(",").map(textOf)));
}

function memoize<K, V>(compute: (key: K) => V) {
  const known = new Map<K, V>();
  return (key: K) => (known.has(key) ? known : known.set(key, compute(key))).get(key)!;
}

const pikeNames = () => readFileSync(vectorPath("charset", "pike-names.txt"), "utf8").trim().split("\n");
const points = (text?: string) => (text ? [...text].map((char) => char.codePointAt(0)!.toString(16)).join("+") : "-");
const singles = range(0, 255).map((byte) => [byte]);

/** Every code of one and two bytes that the charset has, and EUC-JP's of three. */
function codesOf(charset: string) {
  const isLead = (byte: number) => {
    let isWaiting = true;
    const onInvalid = () => ((isWaiting = false), "");
    return decoder(charset, { onInvalid }).feed(Uint8Array.of(byte)).drain() === "" && isWaiting;
  };
  const pairs = range(0, 255)
    .filter(isLead)
    .flatMap((lead) => range(0, 255).map((trail) => [lead, trail]));
  const triples = charset === "euc-jp" ? pairs.map((pair) => [0x8f, ...pair]) : [];
  return [...singles, ...[...pairs, ...triples].filter((code) => tryDecode(code, charset) !== undefined)];
}

/** Entries of the form `code=ours/Pike's`. Neighbours that only one side has are joined into a range. */
function describeDifferences(charset: string, codes: number[][], theirs: (string | undefined)[]) {
  const entries: { first: string; last: string; index: number; what: string }[] = [];
  codes.forEach((code, index) => {
    const [ours, pikes] = [tryDecode(code, charset), theirs[index]];
    if (ours === pikes || ours?.normalize() === pikes?.normalize()) return;
    const what = !ours ? "-/*" : !pikes ? "*/-" : `${points(ours)}/${points(pikes)}`;
    const [previous, text] = [entries.at(-1), hex(Uint8Array.from(code))];
    if (previous?.what === what && previous.index === index - 1) Object.assign(previous, { last: text, index });
    else entries.push({ first: text, last: text, index, what });
  });
  const words = entries.map(({ first, last, what }) => `${first === last ? first : `${first}..${last}`}=${what}`);
  return words.length > 100 ? [...words.slice(0, 20), `and ${words.length - 20} more`] : words;
}

describe.skipIf(lacks("pike", "pike8.0-core") || lacksVectors("charset"))("against Pike", () => {
  test("all of its names are accepted", () => {
    expect(pikeNames()).toHaveLength(775);
    expect(pikeNames().filter((name) => !isSupported(name))).toEqual([]);
    for (const name of pikeNames()) expect(encoder(name).charset).toBe(decoder(name).charset);
  });

  test("every table differs only where pike-differences.txt says", async () => {
    const names = [
      ...pikeNames(),
      "mysql-latin1",
      "gsm0338",
      "iso_5428:1980",
      "iso_6937-2-add",
      "t.101-g2",
      "videotex-suppl",
    ].filter((name) => !/^(utf|iso-2022|hz)/.test(decoder(name).charset));
    // Names that give the same single bytes on both sides share a line.
    const probes = await pikeDecodes(names.map((name) => [name, singles]));
    const groups = new Map(names.map((name, i) => [`${decoder(name).charset} ${JSON.stringify(probes[i])}`, name]));
    const codesFor = memoize(codesOf);
    const jobs = [...groups.values()].map((name): [string, number[][]] => [name, codesFor(decoder(name).charset)]);
    const results = await pikeDecodes(jobs);
    const lines = jobs
      .map(([name, codes], i) => [
        `${decoder(name).charset} (${name}):`,
        ...describeDifferences(decoder(name).charset, codes, results[i]),
      ])
      .filter((words) => words.length > 1)
      .map((words) => `${words.join(" ")}\n`);
    const heading = [
      "Where decoding differs from Pike 8.0. test/interop/charset-pike.test.ts writes and checks this file.",
      "A line has our charset, the name that Pike was given, and entries of the form bytes=ours/Pike's, in hex.",
      '"-" is no character, and "*" is any. Codes of several bytes that only Pike has are not listed,',
      "nor is text that differs only in its Unicode normalization.\n\n",
    ];
    await expect(heading.join("\n") + lines.sort().join("")).toMatchFileSnapshot(
      "../../packages/charset/pike-differences.txt",
    );
  });

  test("it reads our UTF-EBCDIC, HZ and ISO 2022", async () => {
    const texts = [
      [
        "utf-ebcdic",
        allCharacters()
          .filter((character) => character !== "\ufffd")
          .join("") + "😀",
      ],
      ["hz", "a己所不欲\nb"],
      ["iso-2022", "aéłЖאب日本丂换\nb"],
      ["iso-2022-jp-1", "a日丂¥\nb"],
    ];
    const results = await pikeDecodes(texts.map(([charset, text]) => [charset, [encode(text, charset)]]));
    expect(texts.filter(([, text], i) => results[i][0] !== text).map(([charset]) => charset)).toEqual([]);
  });

  test("we read its ISO 2022", async () => {
    const text =
      repertoireOf("iso-2022-jp", allCharacters())
        .filter((character) => /\p{L}/u.test(character))
        .join("") + "éłא";
    const script = 'write("%s", Charset.encoder("iso-2022")->feed(utf8_to_string(Stdio.stdin->read()))->drain());';
    expect(decode((await run("pike", ["-e", script], { input: text })).bytes, "iso-2022") === text).toBe(true);
  });

  test("each ISO 2022 designation gives the set that Pike has for it", async () => {
    const finals = [...range(0x40, 0x7e).map((byte) => [byte]), [0x21, 0x40], [0x21, 0x41], [0x21, 0x42]];
    const sets = [0x29, 0x2d]
      .flatMap((slot) => finals.map((final) => [0x1b, slot, ...final]))
      .filter((escape) => tryDecode(escape, "iso-2022") === "");
    const inputs = sets.map((escape) => range(0xa1, 0xfe).map((byte) => [...escape, byte]));
    const results = await pikeDecodes(inputs.map((codes) => ["iso-2022", codes]));
    const unlike = sets.filter(
      (_, i) => inputs[i].filter((code, j) => tryDecode(code, "iso-2022") !== results[i][j]).length > 12,
    );
    expect(sets.length).toBeGreaterThan(65);
    // The sets are the same, but Pike's tables of ISO-IR-111 and TIS-620 are not glibc's.
    expect(unlike.map((escape) => String.fromCharCode(...escape.slice(1)))).toEqual(["-@", "-T"]);
  });
});
