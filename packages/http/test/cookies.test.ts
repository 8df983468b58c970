import { CookieJar } from "@pike/http";
import { readFileSync } from "node:fs";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { lacksVectors, vectorPath } from "../../../test/support/needs.mjs";

const SAVED = readFileSync(new URL("fixtures/cookies-v1.json", import.meta.url), "utf8");

function setClock(now) {
  vi.useFakeTimers({ now, toFake: ["Date"] });
  onTestFinished(() => void vi.useRealTimers());
}

test("version 1 of the saved format opens, and is what is written", () => {
  const jar = new CookieJar().load(SAVED);
  expect(jar.get("https://www.example.com/docs/a")).toBe("lang=sv; sid=31d4");
  expect(jar.get("http://www.example.com/docs/a")).toBe("lang=sv");
  expect(jar.get("https://sub.www.example.com/")).toBe("");
  expect(jar.save()).toBe(SAVED);
  for (const bytes of [Buffer.from(`\ufeff${SAVED}`), Buffer.from(`\ufeff${SAVED}`, "utf16le")]) {
    expect(new CookieJar().load(bytes).save()).toBe(SAVED);
  }
});

test("a bad file changes nothing, and loading replaces unless told to merge", () => {
  const jar = new CookieJar();
  jar.set("a=1", "http://a.test/");
  const bad = ["", "null", SAVED.replace('"version": 1', '"version": 2'), SAVED.replace('"sv"', '"s\\r\\nv"')];
  for (const text of bad) expect(() => jar.load(text)).toThrow(expect.objectContaining({ name: "FormatError" }));
  expect(jar.load(SAVED, { merge: true }).list()).toHaveLength(3);
  expect(jar.load(SAVED).list()).toHaveLength(2);
});

test("Max-Age runs from when the cookie was set, however often it is used", () => {
  setClock(1e12);
  const jar = new CookieJar();
  jar.set("a=1; Max-Age=10", "http://a.test/");
  vi.setSystemTime(1e12 + 9000);
  expect(jar.get("http://a.test/")).toBe("a=1");
  vi.setSystemTime(1e12 + 11_000);
  expect(jar.get("http://a.test/")).toBe("");
});

test("a server cannot grow the jar without end, or set cookies for others", () => {
  const jar = new CookieJar({ maxCookies: 3, maxCookiesPerDomain: 2 });
  for (const host of ["a", "b"]) for (const name of "xyz") jar.set(`${name}=1`, `http://${host}.test/`);
  expect(jar.list().map(({ domain, name }) => `${name}@${domain}`)).toEqual(["z@a.test", "y@b.test", "z@b.test"]);
  for (const text of ["a=1; Domain=co.uk", "a=1; Domain=other.co.uk", `a=${"x".repeat(9000)}`]) {
    expect(jar.set(text, "http://shop.co.uk/")).toBe(false);
  }
});

test.each(["intranet", "[::1]", "127.0.0.1", "localhost", "a.local", "constructor"])(
  "the host %s has cookies",
  (host) => {
    const jar = new CookieJar();
    jar.set("a=1; Path=/", `http://${host}/%zz`);
    expect(jar.get(`http://${host}/%ff`)).toBe("a=1");
  },
);

describe.skipIf(lacksVectors("http"))("the http-state vectors", () => {
  const read = (name) => JSON.parse(readFileSync(vectorPath("http", name), "utf8"));
  const asHeader = (text) => Buffer.from(text).toString("latin1");

  test("cookies, also after saving and loading", () => {
    setClock(Date.UTC(2015, 0, 1));
    const cases = read("cookie-parser.json");
    expect(cases).toHaveLength(143);
    for (const { test: name, received, sent, "sent-to": to } of cases) {
      const from = `http://home.example.org:8888/cookie-parser?${name}`;
      const jar = new CookieJar();
      for (const text of received) jar.set(asHeader(text), from);
      const expected = asHeader(sent.map(({ name, value }) => `${name}=${value}`).join("; "));
      for (const each of [jar, new CookieJar().load(jar.save())]) {
        expect.soft(each.get(new URL(to ?? `/cookie-parser-result?${name}`, from)), name).toBe(expected);
      }
    }
  });

  test("dates", () => {
    setClock(Date.UTC(1600, 0, 1));
    const cases = read("cookie-dates.json");
    expect(cases).toHaveLength(46);
    for (const { test: text, expected } of cases) {
      const jar = new CookieJar();
      jar.set(`a=1; Expires=${text}`, "http://a.test/");
      const [{ expires }] = jar.list();
      expect.soft(expires === undefined ? null : new Date(expires).toUTCString(), text).toBe(expected);
    }
  });
});
