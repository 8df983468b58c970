import { Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import {
  type Codec,
  createDecodeStream,
  createEncodeStream,
  createDecodeWebStream,
  createEncodeWebStream,
  decode,
  DecodeError,
  decoder,
  encode,
  EncodeError,
  encoder,
  fromMib,
  isSupported,
  listCharsets,
  normalize,
  register,
  sniffBom,
} from "@pike/charset";
import { FormatError } from "@pike/core";
import { describe, expect, test } from "vitest";
import { bytes, hex, latin1, thrownBy } from "./support.js";

describe("names", () => {
  test.each([
    ["Latin-1", "iso-8859-1"],
    [' "ISO_8859_1" ', "iso-8859-1"],
    ["CP037", "ibm037"],
    ["ccsid 37", "ibm037"],
    ["win1251", "windows-1251"],
    ["x-cp1250", "windows-1250"],
    ["ms932", "windows-31j"],
    ["cp866nav", "ibm866nav"],
    ["iso-ir-9-1", "nats-dano"],
    ["ISO_IR_91", "jis_c6229-1984-a"],
    ["UTF8", "utf-8"],
    ["ks_c_5601-1987", "cp949"],
  ])("%s is %s", (name, canonical) => {
    expect(decoder(name).charset).toBe(canonical);
    expect(encoder(name).charset).toBe(canonical);
  });

  test("every listed name and number leads to its charset", () => {
    for (const { name, aliases, mib } of listCharsets()) {
      for (const alias of [name, ...aliases]) expect(decoder(` ${alias.toUpperCase()}`).charset).toBe(name);
      if (mib !== undefined) expect(fromMib(mib)).toBe(name);
    }
    expect([3, 17, 106, 2024, 2252, 1, 1.5].map(fromMib)).toEqual([
      "us-ascii",
      "shift_jis",
      "utf-8",
      "windows-31j",
      "windows-1252",
      undefined,
      undefined,
    ]);
  });

  test("the web has its own labels", () => {
    expect(decoder(" Latin1\n", { web: true }).charset).toBe("windows-1252");
    expect(decode(bytes("80 81"), "ascii", { web: true })).toBe("€\x81");
    for (const name of ["latin_1", "utf-7", "\u212aoi8-r"]) expect(isSupported(name, { web: true })).toBe(false);
    expect(() => decoder("cp037", { web: true })).toThrow(/not one of the web's/);
  });

  test.each(["", " ", "#106", "__proto__", "constructor", "utf-8 #106", "web:gbk", "x".repeat(1e5)])(
    "name %# is unknown",
    (name) => {
      expect(isSupported(name)).toBe(false);
      expect(thrownBy(() => decoder(name))).toMatchObject({ name: "RangeError", code: "UNKNOWN_CHARSET" });
    },
  );

  test.each([
    ["shift-jsi", "shift_jis"],
    ["windos-1252", "windows-1252"],
    ["uft-8", "utf-8"],
  ])("%s suggests %s", (name, nearest) => expect(() => encode("", name)).toThrow(`Did you mean "${nearest}"?`));

  test("normalize", () => {
    expect(["ISO_8859-1", "IBM-037", "iso-ir-8-1"].map(normalize)).toEqual(["iso88591", "37", "isoir8-1"]);
  });
});

describe("errors and replacements", () => {
  test("an unmappable character is an error at its index", () => {
    const error = thrownBy(() => encode("aΩ", "windows-1252"));
    expect(error).toBeInstanceOf(EncodeError);
    expect(error).toBeInstanceOf(FormatError);
    expect(error).toMatchObject({ code: "UNMAPPABLE", offset: 1, charset: "windows-1252", character: "Ω" });
    expect(encode("aΩ😀", "windows-1252", { replacement: "?" })).toEqual(latin1("a??"));
    expect(encode("aΩ", "cp037", { replacement: "" })).toEqual(bytes("81"));
  });

  test("a decoder counts over the whole stream, keeps the good text, and stays failed", () => {
    const stream = decoder("sjis");
    expect(stream.feed(bytes("61 93")).drain()).toBe("a");
    const error = thrownBy(() => stream.feed(bytes("fa ff 62")));
    expect(error).toBeInstanceOf(DecodeError);
    expect(error).toMatchObject({ offset: 3, charset: "shift_jis", bytes: bytes("ff") });
    expect(stream.drain()).toBe("日");
    expect(thrownBy(() => stream.end())).toBe(error);
    expect(stream.clear().feed(bytes("62")).end()).toBe("b");
    expect(thrownBy(() => stream.feed(bytes("93")).end())).toMatchObject({ code: "TRUNCATED", offset: 0 });
  });

  test("so does an encoder", () => {
    const stream = encoder("latin1").feed("ab");
    const error = thrownBy(() => stream.feed("cΩd"));
    expect(error).toMatchObject({ offset: 3 });
    expect(stream.drain()).toEqual(latin1("abc"));
    expect(thrownBy(() => stream.feed("e"))).toBe(error);
    expect(stream.clear().feed("e").end()).toEqual(latin1("e"));
  });

  test("positions are right far into one large input", () => {
    const text = `a${"日".repeat(600_000)}`;
    const data = encode(text, "euc-jp");
    expect(decode(data, "euc-jp") === text).toBe(true);
    expect(thrownBy(() => decode(data.subarray(0, -1), "euc-jp"))).toMatchObject({ offset: data.length - 2 });
    expect(thrownBy(() => encode(`${text}😀`, "euc-jp"))).toMatchObject({ offset: text.length });
  });

  test("half a surrogate pair is an error, even in UTF-8", () => {
    expect(hex(encoder("utf-8").feed("\ud83d").feed("\ude00").end())).toBe("f09f9880");
    for (const charset of ["utf-8", "utf-16", "utf-7", "gb18030"]) {
      expect(thrownBy(() => encoder(charset).feed("a\ud83d").end())).toMatchObject({ code: "UNMAPPABLE", offset: 1 });
    }
  });

  test("callbacks come before the replacement, and may convert text themselves", () => {
    const onUnmappable = (character: string, offset: number) =>
      character === "Ω" ? `[${offset}:${hex(encode(character, "greek"))}]` : undefined;
    expect(encode("aΩb😀c", "ascii", { onUnmappable, replacement: "?" })).toEqual(latin1("a[1:d9]b?c"));
    const onInvalid = (bad: Uint8Array, offset: number) => (offset === 1 ? decode(bad, "koi8-r") : undefined);
    expect(decode(latin1("a\xf6b\xffc"), "ascii", { onInvalid, replacement: "?" })).toBe("aЖb?c");
  });

  test("a replacement shifts like other text, and must be in the charset", () => {
    expect(encode("日😀", "iso-2022-jp", { replacement: "?" })).toEqual(latin1("\x1b$BF|\x1b(B?"));
    expect(() => encode("Ω", "latin1", { replacement: "\ufffd" })).toThrow(/no code for U\+FFFD either/);
  });

  test("a caller's mistakes are TypeErrors", () => {
    expect(() => decode("text" as never, "utf-8")).toThrow(TypeError);
    expect(() => encode(bytes("61") as never, "utf-8")).toThrow(TypeError);
    expect(() => decoder(undefined as never)).toThrow(/name must be a string/);
    expect(() => encoder("ascii", "?" as never)).toThrow(/options must be an object/);
    expect(() => encode("Ω", "ascii", { onUnmappable: () => 1 as never })).toThrow(TypeError);
  });

  test("input may be a view, and may be reused after feed", () => {
    const memory = Buffer.from([0, 0x93, 0]);
    const stream = decoder("sjis").feed(memory.subarray(1, 2));
    expect(stream.feed(memory.fill(0xfa).subarray(1, 2)).end()).toBe("日");
  });
});

describe("byte-order marks", () => {
  test.each([
    ["utf-8", 3],
    ["utf-16le", 2],
    ["utf-16be", 2],
    ["utf-32le", 4],
    ["utf-32be", 4],
  ])("%s", (charset, length) => {
    const data = encode("é\ufeff", charset, { bom: true });
    expect(sniffBom(data)).toEqual({ charset, length });
    expect(decode(data, charset)).toBe("é\ufeff");
    expect(decode(data, charset.replace(/[lb]e$/, ""))).toBe("é\ufeff");
    expect(decode(data, charset, { keepBom: true })).toBe("\ufeffé\ufeff");
    const stream = decoder("latin1", { sniffBom: true });
    for (const byte of data) stream.feed(Uint8Array.of(byte));
    expect([stream.charset, stream.end(), stream.charset]).toEqual([charset, "é\ufeff", "iso-8859-1"]);
  });

  test("without one, the name stands", () => {
    expect(sniffBom(bytes("ef bb"))).toBeUndefined();
    expect(decode(bytes("ef bb"), "latin1", { sniffBom: true })).toBe("ï»");
    expect(decode(bytes("ff fe 00 00"), "latin1", { sniffBom: true, web: true })).toBe("\0");
    expect(encode("a", "utf-16", { bom: false })).toEqual(bytes("00 61"));
    expect(() => encoder("latin1", { bom: true })).toThrow(RangeError);
  });
});

describe("register", () => {
  const doubled: Codec = {
    name: "x-doubled",
    aliases: ["twice"],
    createDecoder: () => ({
      read(input, output) {
        for (let at = 0; at + 1 < input.length; at += 2) {
          if (input[at] === input[at + 1]) output.write(input[at]);
          else output.invalid(at, at + 2);
        }
        return input.length & ~1;
      },
    }),
    createEncoder: () => ({
      write(codePoint, output) {
        if (codePoint <= 0xff) [codePoint, codePoint].forEach((byte) => output.write(byte));
        return codePoint <= 0xff;
      },
    }),
  };

  test("a user's codec gets chunks, positions and replacements", () => {
    register(doubled);
    expect(decoder("TWICE").feed(latin1("aab")).feed(latin1("b")).end()).toBe("ab");
    expect(thrownBy(() => decode(latin1("aabc"), "twice"))).toMatchObject({ charset: "x-doubled", offset: 2 });
    expect(encode("aΩ", "x_doubled", { replacement: "?" })).toEqual(latin1("aa??"));
    expect(listCharsets()).toContainEqual({ name: "x-doubled", aliases: ["twice"], mib: undefined });
  });

  test("it can take a built-in's place, except on the web", () => {
    expect(decode(latin1("aa"), "l10")).toBe("aa");
    register({ name: "iso-8859-16", createDecoder: doubled.createDecoder });
    expect(decode(latin1("aa"), "l10")).toBe("a");
    expect(decode(latin1("aa"), "iso-8859-16", { web: true })).toBe("aa");
    expect(() => encoder("l10")).toThrow(/without an encoder/);
  });

  test("its mistakes are errors", () => {
    expect(() => register({ name: "empty" })).toThrow(TypeError);
    expect(() => register({ ...doubled, name: "--" })).toThrow(RangeError);
    register({ name: "greedy", createDecoder: () => ({ read: (input) => input.length + 1 }) });
    expect(() => decode(latin1("a"), "greedy")).toThrow(/must return how many/);
  });
});

describe("streams", () => {
  const pieces = [bytes("93"), bytes("fa 96"), bytes("7b")];
  const web = <T>(items: T[]) => Readable.toWeb(Readable.from(items)) as ReadableStream<T>;
  const collect = (stream: ReadableStream) => Readable.fromWeb(stream as never, { objectMode: true }).toArray();

  test("Node's give strings and take strings or UTF-8", async () => {
    expect((await Readable.from(pieces).pipe(createDecodeStream("sjis")).toArray()).join("")).toBe("日本");
    const mixed = Readable.from(["日", bytes("e6 9c"), bytes("ac")]);
    expect(hex(await buffer(mixed.pipe(createEncodeStream("iso-2022-jp"))))).toBe("1b2442467c4b5c1b2842");
  });

  test("Node's fail on bad and truncated input", async () => {
    await expect(createDecodeStream("sjis").end(bytes("61 93")).toArray()).rejects.toMatchObject({ code: "TRUNCATED" });
    await expect(createDecodeStream("sjis").end("text").toArray()).rejects.toThrow(TypeError);
    await expect(createEncodeStream("ascii").end("aΩ").toArray()).rejects.toMatchObject({ offset: 1 });
    await expect(createEncodeStream("sjis").end(bytes("e6")).toArray()).rejects.toMatchObject({ charset: "utf-8" });
  });

  test("the web's do the same", async () => {
    expect(await collect(web(pieces).pipeThrough(createDecodeWebStream("sjis")))).toEqual(["日", "本"]);
    const encoded = await collect(web(["日", "本"]).pipeThrough(createEncodeWebStream("iso-2022-jp")));
    expect(hex(Buffer.concat(encoded))).toBe("1b2442467c4b5c1b2842");
    await expect(collect(web([bytes("93")]).pipeThrough(createDecodeWebStream("sjis")))).rejects.toThrow(DecodeError);
  });
});
