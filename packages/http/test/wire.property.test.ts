import { ByteReader } from "@pike/buffer";
import { PikeError } from "@pike/core";
import * as http from "@pike/http";
import fc from "fast-check";
import { expect, test } from "vitest";
import { valueOrRefusal } from "../../../test/support/fuzz/index.js";
import { ResponseParser } from "../src/wire/response-parser.js";

const VALID = [
  "HTTP/1.1 200 OK\r\nContent-Length: 3\r\nA: b\r\n c\r\n\r\nabc",
  "HTTP/1.1 100 Go\r\n\r\nHTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n2;x\r\nab\r\n1\r\nc\r\n0\r\nT: u\r\n\r\n",
  "HTTP/1.0 200 OK\n\nabc",
];

const mutated = (texts) =>
  fc
    .tuple(
      fc.constantFrom(...texts),
      fc.array(fc.tuple(fc.nat(), fc.nat(2), fc.string({ unit: "binary-ascii", maxLength: 2 })), { maxLength: 3 }),
    )
    .map(([text, edits]) =>
      edits.reduce(
        (now, [at, cut, put]) => now.slice(0, at % now.length) + put + now.slice((at % now.length) + cut),
        text,
      ),
    );

function orCode(job) {
  const outcome = valueOrRefusal(job);
  return outcome instanceof PikeError ? outcome.code : outcome;
}

function parse(text, step) {
  const input = new ByteReader();
  const parser = new ResponseParser(input, "GET", 1000);
  let head;
  let body = "";
  for (let at = 0; at < text.length; at += step) {
    input.push(Buffer.from(text.slice(at, at + step), "latin1"));
    for (let next; !(head?.status > 100) && (next = parser.readHead());) head = next;
    for (let bytes; (bytes = parser.readBody());) body += Buffer.from(bytes).toString("latin1");
  }
  return {
    status: head?.status,
    headers: [...(head?.headers ?? [])],
    body,
    isWhole: parser.end(),
    trailers: [...parser.trailers],
  };
}

test("a response gives the same value or error however it is cut up", () => {
  for (const text of VALID) expect(parse(text, 1)).toMatchObject({ status: 200, body: "abc", isWhole: true });
  fc.assert(
    fc.property(fc.oneof(mutated(VALID), fc.string()), fc.integer({ min: 1, max: 9 }), (text, step) => {
      expect(orCode(() => parse(text, step))).toEqual(orCode(() => parse(text, Infinity)));
    }),
  );
});

test("no part of a framed response passes for the whole", () => {
  for (const text of VALID.slice(0, 2)) {
    for (let end = 0; end < text.length; end++) expect(parse(text.slice(0, end), 7).isWhole).toBe(false);
  }
});

test("the coders are reversible", () => {
  fc.assert(
    fc.property(fc.string({ unit: "binary" }), fc.uint8Array(), (text, bytes) => {
      expect([http.uriDecode(http.uriEncode(text)), http.uriDecode(http.iriEncode(text))]).toEqual([text, text]);
      expect(http.decodeQuery(http.encodeQuery({ key: text })).key).toBe(text);
      expect(http.percentDecode(http.percentEncode(bytes))).toEqual(bytes);
    }),
  );
});
