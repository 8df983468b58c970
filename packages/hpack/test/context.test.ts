import { ByteReader, concatBytes, fromHex, toHex } from "@pike/buffer";
import { FormatError, LimitError } from "@pike/core";
import {
  Context,
  createDecodeWebStream,
  createEncodeWebStream,
  huffmanDecode,
  huffmanEncode,
  STATIC_TABLE,
} from "@pike/hpack";
import { describe, expect, test } from "vitest";
import { collect, failureOf } from "../../../test/support/modes.js";

const request = (scheme, path, ...rest) => [
  [":method", "GET"],
  [":scheme", scheme],
  [":path", path],
  [":authority", "www.example.com"],
  ...rest,
];
const REQUESTS = [
  request("http", "/"),
  request("http", "/", ["cache-control", "no-cache"]),
  request("https", "/index.html", ["custom-key", "custom-value"]),
];
const response = (status, second, ...rest) => [
  [":status", status],
  ["cache-control", "private"],
  ["date", `Mon, 21 Oct 2013 20:13:${second} GMT`],
  ["location", "https://www.example.com"],
  ...rest,
];
const RESPONSES = [
  response("302", 21),
  response("307", 21),
  response(
    "200",
    22,
    ["content-encoding", "gzip"],
    ["set-cookie", "foo=ASDJKHQKBZXOQWEOPIUAXQWEOIU; max-age=3600; version=1"],
  ),
];
const C4 = [
  "828684418cf1e3c2e5f23a6ba0ab90f4ff",
  "828684be5886a8eb10649cbf",
  "828785bf408825a849e95ba97d7f8925a849e95bb8e8b4bf",
];

describe("RFC 7541 appendix C", () => {
  test.each([
    [
      "C.2.1",
      4096,
      [[["custom-key", "custom-header"]]],
      [55],
      ["400a637573746f6d2d6b65790d637573746f6d2d686561646572"],
    ],
    ["C.2.2", 4096, [[[":path", "/sample/path"]]], [0], ["040c2f73616d706c652f70617468"]],
    ["C.2.3", 4096, [[["password", "secret", "never-indexed"]]], [0], ["100870617373776f726406736563726574"]],
    ["C.2.4", 4096, [[[":method", "GET"]]], [0], ["82"]],
    [
      "C.3",
      4096,
      REQUESTS,
      [57, 110, 164],
      [
        "828684410f7777772e6578616d706c652e636f6d",
        "828684be58086e6f2d6361636865",
        "828785bf400a637573746f6d2d6b65790c637573746f6d2d76616c7565",
      ],
    ],
    ["C.4", 4096, REQUESTS, [57, 110, 164], C4],
    [
      "C.5",
      256,
      RESPONSES,
      [222, 222, 215],
      [
        "4803333032580770726976617465611d4d6f6e2c203231204f637420323031332032303a31333a323120474d546e1768747470733a2f2f7777772e6578616d706c652e636f6d",
        "4803333037c1c0bf",
        "88c1611d4d6f6e2c203231204f637420323031332032303a31333a323220474d54c05a04677a69707738666f6f3d4153444a4b48514b425a584f5157454f50495541585157454f49553b206d61782d6167653d333630303b2076657273696f6e3d31",
      ],
    ],
    [
      "C.6",
      256,
      RESPONSES,
      [222, 222, 215],
      [
        "488264025885aec3771a4b6196d07abe941054d444a8200595040b8166e082a62d1bff6e919d29ad171863c78f0b97c8e9ae82ae43d3",
        "4883640effc1c0bf",
        "88c16196d07abe941054d444a8200595040b8166e084a62d1bffc05a839bd9ab77ad94e7821dd7f2e6c7b335dfdfcd5b3960d5af27087f3672c1ab270fb5291f9587316065c003ed4ee5b1063d5007",
      ],
    ],
  ])("decodes %s", (_name, maxTableSize, lists, sizes, blocks) => {
    const context = new Context({ maxTableSize });
    blocks.forEach((block, i) => {
      expect(context.decode(fromHex(block))).toEqual(lists[i]);
      expect(context.tableSize).toBe(sizes[i]);
    });
  });

  test("encodes the integers of C.1, as table sizes", () => {
    expect(toHex(new Context({ maxTableSize: 10 }).encode([]))).toBe("2a");
    expect(toHex(new Context({ maxTableSize: 1337 }).encode([]))).toBe("3f9a0a");
  });

  test("encodes C.4 byte for byte", () => {
    const context = new Context();
    expect(REQUESTS.map((fields) => toHex(context.encode(fields)))).toEqual(C4);
    expect(context.getField(62)).toEqual(["custom-key", "custom-value"]);
    expect(context.getField(65)).toBeUndefined();
    expect(toHex(huffmanEncode("no-cache"))).toBe("a8eb10649cbf");
    expect(huffmanDecode(fromHex("6402"))).toBe("302");
  });
});

describe("table size", () => {
  test("an update may come before a field", () => {
    expect(new Context().decode(fromHex("2082"))).toEqual([[":method", "GET"]]);
  });

  test("the smallest and the final size are announced, once", () => {
    const context = new Context();
    context.setMaxTableSize(0);
    context.setMaxTableSize(4096);
    expect(toHex(context.encode([[":method", "GET"]]))).toBe("203fe11f82");
    expect(toHex(context.encode([[":method", "GET"]]))).toBe("82");
  });

  test("a decoder insists on the update after a reduction", () => {
    const context = new Context();
    context.setMaxTableSize(100);
    expect(() => context.decode(fromHex("82"))).toThrow(/shrink the table to 100/);
  });

  test("an encoder takes only 64 KiB of a huge offer, unless told otherwise", () => {
    const context = new Context();
    context.setMaxTableSize(2 ** 32 - 1);
    expect(toHex(context.encode([]))).toBe("3fe1ff03");
    context.setTableCapacity(2 ** 32 - 1);
    expect(toHex(context.encode([]))).toBe("3fe0ffffff0f");
  });

  test.each([-1, 1.5, NaN, 2 ** 32, "4096"])("%s is refused", (size) => {
    expect(() => new Context().setMaxTableSize(size)).toThrow(RangeError);
  });
});

describe("indexing", () => {
  test("every entry of the static table takes one byte", () => {
    const block = new Context().encode(STATIC_TABLE.map((field) => [...field, "indexed"]));
    expect([...block]).toEqual(Array.from({ length: 61 }, (_, i) => 0x81 + i));
  });

  test("fields that are alike at both ends are told apart, and each is found again", () => {
    const fields = [..."abcdefgh"].flatMap((a) => [..."abcdefg"].map((b) => [`x${a}y`, `${b} the same end`]));
    const [encoder, decoder] = [new Context(), new Context()];
    expect(decoder.decode(encoder.encode(fields))).toEqual(fields);
    expect([...encoder.encode(fields)]).toEqual(fields.map((_, i) => 0x80 + 61 + fields.length - i));
  });

  test("later blocks leave earlier ones as they were", () => {
    const [encoder, decoder] = [new Context(), new Context()];
    const lists = Array.from({ length: 300 }, (_, i) => [["etag", "e".repeat(7 * i)]]);
    expect(lists.map((fields) => encoder.encode(fields)).map((block) => decoder.decode(block))).toEqual(lists);
  });

  test("a long block, with every byte value, survives", () => {
    const value = String.fromCharCode(...Array(256).keys()).repeat(100) + "e".repeat(50_000);
    const fields = [
      ["a", value],
      ["b", "e".repeat(50_000)],
    ];
    expect(new Context().decode(new Context().encode(fields))).toEqual(fields);
  });

  test.each([
    ["indexed", "40", 34],
    ["not-indexed", "00", 0],
    ["never-indexed", "10", 0],
  ])("%s", (flags, first, size) => {
    const context = new Context();
    expect(toHex(context.encodeField("a", "b", flags))).toBe(`${first}01610162`);
    expect(context.tableSize).toBe(size);
  });

  test("a never-indexed field stays so through a proxy, even if the table has it", () => {
    const proxy = new Context();
    proxy.encode([["a", "b"]]);
    expect(toHex(proxy.encode(new Context().decode(fromHex("1001610162"))))).toBe("1f2f0162");
  });

  test("credentials and short cookies are never indexed by default", () => {
    const fields = [
      ["authorization", "x".repeat(40)],
      ["Proxy-Authorization", "x"],
      ["cookie", "a=1"],
      ["cookie", "a=".padEnd(20, "1")],
      ["cookie", "b=1", "indexed"],
    ];
    const flags = new Context().decode(new Context().encode(fields)).map((field) => field[2]);
    expect(flags).toEqual(["never-indexed", "never-indexed", "never-indexed", undefined, undefined]);
  });
});

describe("bad input", () => {
  test.each([
    ["index 0", "80", "BAD_INDEX", 0],
    ["an index past the table", "82be", "BAD_INDEX", 1],
    ["a name past the table", "7e0161", "BAD_INDEX", 0],
    ["an integer over 32 bits", "ffffffffff7f", "BAD_INTEGER", 0],
    ["an endless integer", "ff808080808000", "BAD_INTEGER", 0],
    ["a cut integer", "ff80", "TRUNCATED", 2],
    ["a cut string", "410561", "TRUNCATED", 3],
    ["a missing value", "41", "TRUNCATED", 1],
    ["padding of zeros", "418118", "BAD_HUFFMAN", 2],
    ["padding of a whole byte", "41821fff", "BAD_HUFFMAN", 3],
    ["EOS", "4184ffffffff", "BAD_HUFFMAN", 5],
    ["a size over the limit", "3fe21f", "BAD_TABLE_SIZE", 0],
    ["a late size update", "8220", "BAD_TABLE_SIZE", 1],
  ])("%s", async (_name, hex, code, offset) => {
    const context = new Context();
    const error = await failureOf(() => context.decode(fromHex(hex)));
    expect(error).toBeInstanceOf(FormatError);
    expect(error).toMatchObject({ code, offset });
    expect(() => context.decode(fromHex("82"))).toThrow(error);
  });

  test("a list over the limit fails alone, and the table stays in step", () => {
    const [encoder, decoder] = [new Context(), new Context({ maxHeaderListSize: 1000 })];
    const bomb = [...Array(100).fill(["a", "x".repeat(500)]), ["last", "1"]];
    expect(() => decoder.decode(encoder.encode(bomb))).toThrow(LimitError);
    expect(decoder.decode(encoder.encode([["last", "1"]]))).toEqual([["last", "1"]]);
  });

  test.each([
    [["a", "€"], RangeError],
    [["a", 1], TypeError],
    [["a", "b", 2], RangeError],
    ["ab", TypeError],
  ])("the field %j changes nothing", (field, type) => {
    const context = new Context();
    expect(() => context.encode([["x", "y"], field])).toThrow(type);
    expect(context.tableSize).toBe(0);
  });
});

test("single fields can be decoded as they arrive", () => {
  const [encoder, decoder, reader] = [new Context(), new Context(), new ByteReader()];
  const block = concatBytes(REQUESTS[2].map(([name, value]) => encoder.encodeField(name, value)));
  reader.push(block.subarray(0, 6));
  const fields = [1, 2, 3].map(() => decoder.decodeField(reader));
  expect(() => decoder.decodeField(reader)).toThrow(/ends inside a field/);
  reader.push(block.subarray(6));
  for (let field; (field = decoder.decodeField(reader));) fields.push(field);
  expect(fields).toEqual(REQUESTS[2]);
});

test("the streams carry lists of fields", async () => {
  const blocks = ReadableStream.from(RESPONSES).pipeThrough(createEncodeWebStream());
  expect(await collect(blocks.pipeThrough(createDecodeWebStream()))).toEqual(RESPONSES);
});
