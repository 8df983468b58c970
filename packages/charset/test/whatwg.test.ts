import { readFileSync } from "node:fs";
import { decode, decoder, encode, isSupported } from "@pike/charset";
import { describe, expect, test } from "vitest";
import { lacksVectors, vectorPath } from "../../../test/support/needs.mjs";
import { hex, range, tryDecode, tryEncode } from "./support.js";

type Index = (number | null)[];
const web = { web: true };
const read = (file: string) => readFileSync(vectorPath("charset", file), "utf8");
const groups = (): { heading: string; encodings: { name: string; labels: string[] }[] }[] =>
  JSON.parse(read("encodings.json"));
const indexNamed = (name: string): Index => JSON.parse(read("indexes.json"))[name];
const split = (pointer: number, size: number) => [Math.floor(pointer / size), pointer % size];

const euc = (pointer: number) => split(pointer, 94).map((part) => part + 0xa1);
function twoBytes(size: number, lowTrail: number, highTrail: number, highLead = 0x81) {
  return (pointer: number) => {
    const [lead, trail] = split(pointer, size);
    return [lead + (lead < 0x1f ? 0x81 : highLead), trail + (trail < 0x3f ? lowTrail : highTrail)];
  };
}

/** The pointers that decode to something other than the index says. */
function wrongPointers(charset: string, index: Index, bytesOf: (pointer: number) => number[]) {
  return range(0, index.length - 1).filter((pointer) => {
    const text = tryDecode(bytesOf(pointer), charset, web);
    return text !== (index[pointer] === null ? undefined : String.fromCodePoint(index[pointer]));
  });
}

/** The characters that are not written at their first pointer that `isUsed`. */
function wrongCharacters(
  charset: string,
  index: Index,
  bytesOf: (p: number) => number[],
  isUsed = (_: number) => true,
) {
  const first = new Map<number, number>();
  index.forEach((codePoint, pointer) => {
    if (codePoint !== null && isUsed(pointer) && !first.has(codePoint)) first.set(codePoint, pointer);
  });
  return [...first]
    .filter(
      ([codePoint, p]) => tryEncode(String.fromCodePoint(codePoint), charset, web) !== hex(Uint8Array.from(bytesOf(p))),
    )
    .map(([codePoint]) => codePoint)
    .sort((a, b) => a - b);
}

describe.skipIf(lacksVectors("charset"))("the WHATWG Encoding Standard", () => {
  test("every label names its encoding, and is known without `web` too", () => {
    for (const { name, labels } of groups().flatMap((group) => group.encodings)) {
      for (const label of labels) {
        expect(decoder(label, web).charset).toBe(name.toLowerCase());
        expect(isSupported(label), label).toBe(true);
      }
    }
  });

  test("the single-byte indexes", () => {
    const { encodings } = groups().find(({ heading }) => heading.includes("single-byte"))!;
    const indexes = JSON.parse(read("indexes.json"));
    expect(encodings).toHaveLength(28);
    for (const { name } of encodings) {
      const index = [...range(0, 127), ...indexes[name.toLowerCase().replace(/-i$/, "")]];
      expect(
        wrongPointers(name, index, (byte) => [byte]),
        name,
      ).toEqual([]);
      expect(
        wrongCharacters(name, index, (byte) => [byte]),
        name,
      ).toEqual([]);
    }
  });

  test("jis0208 and jis0212", () => {
    const index = indexNamed("jis0208");
    const shiftJis = twoBytes(188, 0x40, 0x41, 0xc1);
    const iso2022 = (pointer: number) => [
      0x1b,
      0x24,
      0x42,
      ...euc(pointer).map((byte) => byte & 0x7f),
      0x1b,
      0x28,
      0x42,
    ];
    const withPrivateUse = index.map((value, p) => (p >= 8836 && p <= 10715 ? 0xe000 - 8836 + p : value));
    expect(wrongPointers("shift_jis", withPrivateUse, shiftJis)).toEqual([]);
    expect(wrongCharacters("shift_jis", index, shiftJis, (p) => p < 8272 || p > 8835)).toEqual([]);
    for (const [charset, bytesOf] of [
      ["euc-jp", euc],
      ["iso-2022-jp", iso2022],
    ] as const) {
      expect(wrongPointers(charset, index.slice(0, 8836), bytesOf)).toEqual([]);
      expect(wrongCharacters(charset, index.slice(0, 8836), bytesOf)).toEqual([]);
    }
    expect(wrongPointers("euc-jp", indexNamed("jis0212"), (pointer) => [0x8f, ...euc(pointer)])).toEqual([]);
  });

  test("iso-2022-jp-katakana", () => {
    const halfWidth = String.fromCodePoint(...range(0xff61, 0xff9f));
    const fullWidth = String.fromCodePoint(...(indexNamed("iso-2022-jp-katakana") as number[]));
    expect(decode(encode(halfWidth, "iso-2022-jp", web), "iso-2022-jp", web)).toBe(fullWidth);
  });

  test("euc-kr", () => {
    const [index, bytesOf] = [indexNamed("euc-kr"), twoBytes(190, 0x41, 0x41)];
    expect(wrongPointers("euc-kr", index, bytesOf)).toEqual([]);
    expect(wrongCharacters("euc-kr", index, bytesOf)).toEqual([]);
  });

  test("big5", () => {
    const [index, bytesOf] = [indexNamed("big5"), twoBytes(157, 0x40, 0x62)];
    const pairs = [1133, 1135, 1164, 1166];
    expect(wrongPointers("big5", index, bytesOf)).toEqual(pairs);
    expect(tryDecode(pairs.flatMap(bytesOf), "big5", web)).toBe("Ê\u0304Ê\u030cê\u0304ê\u030c");
    // The standard writes these six at their last pointer.
    const last = [0x2550, 0x255e, 0x2561, 0x256a, 0x5341, 0x5345];
    const isUsed = (p: number) => p >= 0x20 * 157 && (!last.includes(index[p]!) || index.lastIndexOf(index[p]) === p);
    expect(wrongCharacters("big5", index, bytesOf, isUsed)).toEqual([]);
  });

  test.each(["gb18030", "gbk"])("%s", (charset) => {
    const [index, bytesOf] = [indexNamed("gb18030"), twoBytes(190, 0x40, 0x41)];
    expect(wrongPointers(charset, index, bytesOf)).toEqual([]);
    expect(wrongCharacters(charset, index, bytesOf)).toEqual(charset === "gbk" ? [0x20ac] : []);
    expect(tryEncode("\ue5e5", charset, web)).toBeUndefined();
  });

  test("gb18030-ranges", () => {
    const ranges = indexNamed("gb18030-ranges") as unknown as [number, number][];
    const index = range(0, 39_500).map((pointer) => {
      const [start, codePoint] = ranges.findLast(([start]) => start <= pointer)!;
      return pointer > 39_419 ? null : pointer === 7457 ? 0xe7c7 : codePoint + pointer - start;
    });
    const bytesOf = (p: number) => [
      0x81 + p / 12_600,
      0x30 + ((p / 1260) % 10),
      0x81 + ((p / 10) % 126),
      0x30 + (p % 10),
    ];
    const twoByte = new Set(indexNamed("gb18030"));
    expect(wrongPointers("gb18030", index, bytesOf)).toEqual([]);
    expect(wrongCharacters("gb18030", index, bytesOf, (pointer) => !twoByte.has(index[pointer]))).toEqual([]);
  });
});
