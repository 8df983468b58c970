import { connect, connectSync } from "@pike/lyskom";
import { describe, expect, onTestFinished, test } from "vitest";
import { collect, failureOf, modes } from "../../../test/support/modes.js";
import { scriptedServer } from "./script.js";

const TIME = "0 0 0 1 0 70 4 0 0";

describe.each(modes)("$name", (mode) => {
  async function open(rules, options = {}) {
    const peer = await scriptedServer(rules);
    const session = await mode.pick(connect, connectSync)({ ...peer.address, ...options });
    onTestFinished(() => session.close());
    return { session, peer };
  }

  test.each([
    ["SERVER_FULL", ["A", "%% No connections left."]],
    ["BAD_GREETING", ["A", "220 mail"]],
    ["UNSUPPORTED_VERSION", ["1 75", "=1 10 1Hs 1H1"]],
    ["LIMIT_EXCEEDED", ["1 75", "=1 11 99999999H"]],
    ["UNEXPECTED_RESPONSE", ["1 75", "=9"]],
  ])("connecting fails with %s", async (code, rule) => {
    expect(await failureOf(() => open([rule]))).toMatchObject({ code });
  });

  test("a late reply reaches no later call, and a late login still counts", async () => {
    const { session } = await open([
      ["4 62", ""],
      ["5 56", "=4\n=5 77"],
    ]);
    expect(await failureOf(() => session.login(6, "pw", { timeout: 30 }))).toMatchObject({ code: "TIMEOUT" });
    expect(await session.call("whoAmI", {})).toBe(77);
    expect(session.persNo).toBe(6);
  });

  test("unknown events are skipped, the queue is bounded, and closing ends it", async () => {
    const events = ":1 99 3Hnew\n:3 12 0 6 1Ha\n:3 12 0 6 1Hb\n:3 12 0 6 1Hc";
    const { session } = await open([["4 82", `${events}\n=4`]], { maxQueuedEvents: 2 });
    await session.call("userActive", {});
    await session.close();
    expect((await collect(session.events())).map(({ message }) => message)).toEqual(["b", "c"]);
    expect(session.droppedEvents).toBe(1);
    expect(await failureOf(() => session.logout())).toMatchObject({ code: "CLOSED" });
  });

  test("bad arguments are named, and nothing is sent", async () => {
    const { session, peer } = await open([]);
    for (const [call, message] of [
      [() => session.getConference(70_000), /getConfStat.confNo must be a whole number from 0 to 65535/],
      [() => session.call("toString", {}), /no call named/],
      [() => session.sendMessage(6, "€"), /Latin-1/],
      [() => session.createConference("x", { type: { secrett: true } }), /no flag secrett/],
      [() => session.createText({ subject: "a\nb", body: "", to: [1] }), /one line/],
      [() => session.createText({ subject: "a", body: "" }), /needs a recipient/],
      [() => session.join(1), /nobody is logged in/],
    ])
      expect((await failureOf(call)).message).toMatch(message);
    expect(await peer.heard()).toHaveLength(4);
  });

  test.each([
    ["windows-1252", "“é”"],
    ["iso-8859-1", "\x93é\x94"],
    ["unheard-of", "\x93é\x94"],
  ])("a text is read by the character set %s", async (charset, subject) => {
    const type = `text/plain;  charset=${charset}`;
    const { session } = await open([
      ["(\\d+) 90", `=$1 ${TIME} 6 1 5 0 0 * 1 { 1 1 6 ${TIME} 00000000 0 ${type.length}H${type} }`],
      ["(\\d+) 25", "=$1 3H\x93\xe9\x94"],
    ]);
    expect((await session.getText(1)).subject).toBe(subject);
  });

  test("unread texts come from dense and sparse pages, which must advance", async () => {
    const { session } = await open([
      ["(\\d+) 107", `=$1 0 ${TIME} 7 100 2 { 1 2 5 20 } 6 ${TIME} 00000000`],
      ["(\\d+) 103 7 3 ", "=$1 3 7 1 1 3 4 { 103 0 105 106 }"],
      ["(\\d+) 103 7 21 ", "=$1 21 91 1 0 1 { 90 190 }"],
      ["(\\d+) 103 7 91 ", "=$1 91 91 1 0 0 *"],
    ]);
    await session.login(6, "pw");
    const texts = session.unreadTexts(7);
    expect((await texts.next()).value).toEqual({ localNo: 3, textNo: 103 });
    expect((await texts.next()).value).toEqual({ localNo: 90, textNo: 190 });
    expect(await failureOf(() => texts.next())).toMatchObject({ code: "UNEXPECTED_RESPONSE" });
  });
});
