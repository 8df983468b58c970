import * as http from "@pike/http";
import { expect, test } from "vitest";
import { digestHash, digestResponse } from "../src/wire/authentication.js";

test("percent, URI, IRI and quoted-string coders", () => {
  expect(http.percentEncode("a~ /\xe9*")).toBe("a~%20%2F%E9%2A");
  expect(() => http.percentEncode("€")).toThrow(RangeError);
  expect(http.percentDecode("%ffa+%z")).toEqual(Uint8Array.of(255, 97, 43, 37, 122));
  expect(http.uriEncode("é/!😀")).toBe("%C3%A9%2F%21%F0%9F%98%80");
  expect(http.uriEncodeInvalids("/a b/é?x=%20&[y]<")).toBe("/a%20b/%C3%A9?x=%20&[y]%3C");
  expect(http.iriEncode("é/ 😀\x85")).toBe("é%2F%20😀%C2%85");
  expect(http.uriDecode("é%C3%A9+100%")).toBe("éé+100%");
  expect(() => http.uriDecode("a%ff")).toThrow(expect.objectContaining({ code: "BAD_ESCAPE", offset: 1 }));
  expect(http.quotedStringEncode('a"\\')).toBe('a\\"\\\\');
  expect(() => http.quotedStringEncode("a\n")).toThrow(RangeError);
});

test("queries", () => {
  expect(http.encodeQuery({ "'=\"": "\0\u0434", n: [1n, true], none: null })).toBe("%27%3D%22=%00%D0%B4&n=1&n=true");
  expect(Object.entries(http.decodeQuery("a=1+2&a=%C3%A9&a&__proto__=x"))).toEqual([
    ["a", ["1 2", "é", ""]],
    ["__proto__", "x"],
  ]);
});

test("the three forms of a date", () => {
  const fixed = "Sun, 06 Nov 1994 08:49:37 GMT";
  for (const text of [fixed, "Sunday, 06-Nov-94 08:49:37 GMT", "Sun Nov  6 08:49:37 1994"]) {
    expect(http.parseHttpDate(text).getTime()).toBe(784_111_777_000);
  }
  expect(http.formatHttpDate(784_111_777_000)).toBe(fixed);
  for (const text of ["", "0", "1994-11-06", fixed.replace("06", "31"), fixed.replace("08", "24")]) {
    expect(http.parseHttpDate(text)).toBeUndefined();
  }
});

test("media types", () => {
  expect(["a/b.PNG", "a.png/b", "png", "a.constructor"].map(http.filenameToType)).toEqual([
    "image/png",
    ...Array(3).fill("application/octet-stream"),
  ]);
  expect([http.extensionToType(".html"), http.filenameToExtension("a.tar.gz")]).toEqual(["text/html", "gz"]);
});

test("the header parser", () => {
  const parser = new http.HeaderParser();
  expect(parser.feed(Buffer.from("\r\nGET / HTTP/1.1\r\nA: 1\r\n"))).toBeUndefined();
  const { firstLine, headers, rest } = parser.feed(Buffer.from("a:2\r\n\r\nb"));
  expect([firstLine, headers.toJSON(), headers.getAll("A"), [...rest]]).toEqual([
    "GET / HTTP/1.1",
    { a: "1, 2" },
    ["1", "2"],
    [98],
  ]);
});

test("several challenges in one header", () => {
  expect(
    http.parseAuthHeader('Newauth realm="a, b", type=1, title="\\"x\\"", Negotiate YQ==, Basic realm = s'),
  ).toEqual([
    { scheme: "newauth", params: { realm: "a, b", type: "1", title: '"x"' } },
    { scheme: "negotiate", params: {}, token: "YQ==" },
    { scheme: "basic", params: { realm: "s" } },
  ]);
});

test.each([
  ["MD5", "8ca523f5e9506fed4657c9700eebdbec"],
  ["SHA-256", "753927fa0e85d155564e2e272a28d1802ca10daf4496794697cf8db5856cb6c1"],
])("the example of RFC 7616 §3.9.1, %s", (algorithm, expected) => {
  const secret = digestHash(algorithm, "Mufasa:http-auth@example.org:Circle of Life");
  const nonce = "7ypf/xlj9XXwfDPEoM4URrv/xwf94BcCAzFZH4GiTo0v";
  const cnonce = "f2/wE4q74E6zIJEtWaHKaf5wv/H5QzzpXusqGemxURZJ";
  const request = { method: "GET", uri: "/dir/index.html", qop: "auth", nc: "00000001" };
  expect(digestResponse({ algorithm, secret, nonce, cnonce, ...request })).toBe(expected);
});

test("SHA-512-256 is the function of FIPS 180-4, and not SHA-512 cut short", () => {
  expect(digestHash("SHA-512-256-sess", "abc")).toBe(
    "53048e2681941ef99b2e29b76b4c7dabe4c2d0c634fc6d46e0e2f13107e7af23",
  );
});

test("the example of RFC 7616 §3.9.2, with the values of its erratum", () => {
  const [algorithm, user] = ["SHA-512-256", Buffer.from("Jäsøn Doe:api@example.org").toString("latin1")];
  const secret = digestHash(algorithm, `${user}:Secret, or not?`);
  const nonces = {
    nonce: "5TsQWLVdgBdmrQ0XsxbDODV+57QdFR34I9HAbC/RVvkK",
    cnonce: "NTg6RKcb9boFIAS3KrFK9BGeh+iDa/sm6jUMp2wds69v",
  };
  expect(digestHash(algorithm, user)).toBe("793263caabb707a56211940d90411ea4a575adeccb7e360aeb624ed06ece9b0b");
  expect(
    digestResponse({ algorithm, secret, method: "GET", uri: "/doe.json", qop: "auth", nc: "00000001", ...nonces }),
  ).toBe("3798d4131c277846293534c3edc11bd8a5e4cdcbff78b05db9d95eeb1cec68a5");
});
