import { decode, encode } from "@pike/charset";
import { describe, expect, test } from "vitest";
import { allCharacters, bytes, hex, latin1, range, thrownBy, tryDecode, tryEncode } from "./support.js";

describe("known answers, in both directions", () => {
  test.each<[string, string, Uint8Array]>([
    ["windows-1252", "€’", bytes("80 92")],
    ["latin1", "\x80\x92ÿ", bytes("80 92 ff")],
    ["mysql-latin1", "€\x81", bytes("80 81")],
    ["shift_jis", "\u301c", bytes("81 60")],
    ["cp932", "\uff5e①", bytes("81 60 87 40")],
    ["iso-2022-jp", "日本", bytes("1b 24 42 46 7c 4b 5c 1b 28 42")],
    ["cp037", "Hi!\n", bytes("c8 89 5a 25")],
    ["t.61", "é Ø", bytes("c2 65 20 e9")],
    ["iso_6937", "Žluť", bytes("cf 5a 6c 75 cf 74")],
    ["iso_5428", "ά", bytes("22 61")],
    ["gsm", "@€{é", bytes("00 1b 65 1b 28 05")],
    ["gb18030", "\x80中😀\u{10ffff}", bytes("81308130 d6d0 9439fc36 e3329a35")],
    ["big5-hkscs", "Ê\u0304Êa\u{20021}Ê", bytes("8862 8866 61 9c71 8866")],
    ["euc-jisx0213", "か\u309aか", bytes("a4f7 a4ab")],
    ["jis_x0208-1983", "日本\n", latin1("F|K\\\n")],
    ["utf-16", "a😀", bytes("feff 0061 d83d de00")],
    ["utf-32le", "a😀", bytes("61000000 00f60100")],
    ["ucs-2", "aΩ", bytes("0061 03a9")],
    ["ucs-4", "😀", bytes("0001f600")],
    ["utf-ebcdic", "A\n\xa0\u0400\u{10ffff}", bytes("c1 15 8041 b84141 ee42737373")],
    // The examples of RFC 2152, RFC 3501 §5.1.3, RFC 1843 and RFC 1922.
    ["utf-7", "A\u2262\u0391.", latin1("A+ImIDkQ.")],
    ["utf-7", "日本語", latin1("+ZeVnLIqe-")],
    ["utf-7-imap", "~peter/mail/台北/日本語 &", latin1("~peter/mail/&U,BTFw-/&ZeVnLIqe- &-")],
    ["hz", "己所不欲，Bye~", latin1("~{<:Ky2;S{#,~}Bye~~")],
    ["iso-2022-kr", "a한\n한", latin1("\x1b$)Ca\x0eGQ\x0f\n\x0eGQ\x0f")],
    ["iso-2022-cn", "交换\n交", latin1("\x1b$)A\x0e=;;;\x0f\n\x1b$)A\x0e=;\x0f")],
  ])("%s %j", (charset, text, data) => {
    expect(decode(data, charset)).toBe(text);
    expect(encode(text, charset)).toEqual(data);
  });
});

test("the web's Shift_JIS is Microsoft's", () => {
  expect(decode(bytes("81 60 5c"), "shift_jis", { web: true })).toBe("\uff5e\\");
  expect(decode(bytes("81 60 5c"), "shift_jis")).toBe("\u301c¥");
  expect(hex(encode("\\~", "shift_jis"))).toBe("5c7e");
});

test.each([
  ["an eight-bit right half", "\x1b-Lx\xb6", "xЖ"],
  ["Latin-1 before any designation", "\xe9", "é"],
  ["EUC with a single shift", "\x1b$)B\x1b*I\xc6\xfc\x8e\xb1", "日ｱ"],
  ["locking shifts", "\x1b.F\x1b/L\x1bna\x1bo6\x0fa\x1b}\xe1", "αЖaα"],
  ["a national set", "\x1b(K[\x1b(B[", "Ä["],
  ["UTF-8 and the way back", "\x1b%G\xc3\xa9\x1b%@\xe9", "éé"],
  ["an announcer and a revision", "\x1b A\x1b&@\x1b$BF|", "日"],
])("general ISO 2022 reads %s", (_, input, text) => {
  expect(decode(latin1(input), "iso-2022")).toBe(text);
});

test.each<[string, string, number, string, string]>([
  ["ascii", "a\x80b", 1, "INVALID_BYTES", "a?b"],
  ["windows-1252", "abcdefg\x81", 7, "INVALID_BYTES", "abcdefg?"],
  ["shift_jis", 'a\x81"', 1, "INVALID_BYTES", 'a?"'],
  ["shift_jis", "a\x81", 1, "TRUNCATED", "a?"],
  ["euc-jp", "\x8f\xb0", 0, "TRUNCATED", "?"],
  ["gb18030", "\x81\x30\x81", 0, "TRUNCATED", "?"],
  ["gb18030", "\xe3\x32\x9a\x36", 0, "INVALID_BYTES", "?"],
  ["t.61", "a\xc2", 1, "TRUNCATED", "a?"],
  ["gsm", "a\x1b", 1, "TRUNCATED", "a?"],
  ["utf-8", "a\xed\xa0\x80", 1, "INVALID_BYTES", "a???"],
  ["utf-8", "a\xf0\x9f\x98", 1, "TRUNCATED", "a?"],
  ["utf-16le", "\x3d\xd8a\0", 0, "INVALID_BYTES", "?a"],
  ["utf-16le", "a\0\x3d\xd8", 2, "TRUNCATED", "a?"],
  ["ucs-2", "\xd8\x3d\xde\0", 0, "INVALID_BYTES", "??"],
  ["utf-32be", "\0\x11\0\0", 0, "INVALID_BYTES", "?"],
  ["utf-ebcdic", "\x74\x41", 0, "INVALID_BYTES", "?"],
  ["utf-7", "+2D0-a", 1, "INVALID_BYTES", "?a"],
  ["utf-7", "+AGF-", 4, "INVALID_BYTES", "a?"],
  ["utf-7", "a+AG", 2, "TRUNCATED", "a?"],
  ["utf-7-imap", "&AGE-", 1, "INVALID_BYTES", "?"],
  ["utf-7-imap", "&Jjo", 4, "TRUNCATED", "☺?"],
  ["hz", "~{<:\na", 4, "INVALID_BYTES", "己?a"],
  ["iso-2022-jp", "a\x1b$", 1, "TRUNCATED", "a?"],
  ["iso-2022-jp", "\xe9", 0, "INVALID_BYTES", "?"],
  ["iso-2022", "\x1b(0q\x1b(Ba", 0, "INVALID_BYTES", "??a"],
  ["replacement", "abc", 0, "INVALID_BYTES", "?"],
])("%s refuses %j at %i", (charset, input, offset, code, replaced) => {
  expect(thrownBy(() => decode(latin1(input), charset))).toMatchObject({ name: "DecodeError", offset, code });
  expect(decode(latin1(input), charset, { replacement: "?" })).toBe(replaced);
});

test.each(["windows-1251", "windows-1252", "cp037"])("very long %s gives what short pieces give", (charset) => {
  const options = { replacement: "?" };
  const assigned = range(0, 255).filter((byte) => tryDecode([byte], charset) !== undefined);
  const everyPair = assigned.flatMap((first) => assigned.flatMap((second) => [first, second]));
  for (const extra of range(0, 8)) {
    const input = Uint8Array.from([0, ...everyPair, ...assigned.slice(0, extra), 0x98, 0x81, ...assigned]).subarray(1);
    const pieces = range(0, input.length >> 6).map((i) =>
      decode(input.subarray(64 * i, 64 * i + 64), charset, options),
    );
    expect(decode(input, charset, options) === pieces.join("")).toBe(true);
  }
});

test("text cannot smuggle a shift into ISO 2022", () => {
  for (const web of [false, true]) {
    for (const control of "\x1b\x0e\x0f") expect(tryEncode(control, "iso-2022-jp", { web })).toBeUndefined();
  }
});

test.each(["utf-8", "utf-16", "utf-16le", "utf-32", "ucs-4le", "utf-7", "utf-7-imap", "utf-ebcdic", "gb18030"])(
  "%s holds all of Unicode",
  (charset) => {
    const text = `${allCharacters(2).join("")}\u{3ffff}\u{40000}\u{10ffff}`;
    expect(decode(encode(text, charset), charset) === text).toBe(true);
  },
);

test.each(["windows-1252", "latin1", "iso-8859-15", "ascii", "cp037", "shift_jis", "cp932", "gsm"])(
  "the short cuts for long %s text give what the table gives",
  (charset) => {
    const options = { replacement: "?" };
    const filler = (length: number) => decode(latin1("0"), charset, options).repeat(length);
    for (let byte = 0; byte < 256; byte++) {
      for (const before of [0, 1, 2, 3, 128, 129]) {
        const short = decode(Uint8Array.of(byte, 0x30), charset, options);
        const input = new Uint8Array(131).fill(0x30);
        input[before] = byte;
        expect(decode(input, charset, options)).toBe(filler(before) + short + filler(input.length - before - 2));
      }
    }
  },
);
