import { AsyncDriver } from "@pike/core/internal";
import { openStream } from "@pike/net/internal";
import { setTimeout as delay } from "node:timers/promises";
import { expect, test } from "vitest";

/** A backend with no sockets, where only `answering` connects and every other address stays silent. */
async function race(hostToIps, answering) {
  const [tried, dropped] = [[], []];
  const backend = Object.assign(new AsyncDriver(), {
    openLink(target, events) {
      tried.push({ host: target.host, at: performance.now() });
      if (target.host === answering) setImmediate(() => events.onOpen(target, target));
      return { destroy: () => dropped.push(target.host) };
    },
  });
  const options = { host: "a.test", port: 1, resolver: { hostToIps } };
  const stream = await backend.run(openStream(backend, options), "connect");
  return { winner: stream.remote.host, tried, dropped };
}

test("families alternate from IPv6, 250 ms apart, and the losers are closed", async () => {
  const table = { 6: ["::a", "::b"], 4: ["127.0.0.1", "127.0.0.2"] };
  const { winner, tried, dropped } = await race((_, { family }) => table[family], "::b");
  expect(tried.map(({ host }) => host)).toEqual(["::a", "127.0.0.1", "::b"]);
  expect(tried[1].at - tried[0].at).toBeGreaterThan(245);
  expect([winner, dropped]).toEqual(["::b", ["::a", "127.0.0.1"]]);
});

test("an IPv6 answer that is a moment late still goes first", async () => {
  const { tried } = await race((_, { family }) => (family === 4 ? ["127.0.0.1"] : delay(1, ["::a"])), "::a");
  expect(tried.map(({ host }) => host)).toEqual(["::a"]);
});

test("an IPv6 answer that never comes holds nothing up", async () => {
  const hostToIps = (_, { family }) => (family === 4 ? ["127.0.0.1"] : new Promise(() => {}));
  expect((await race(hostToIps, "127.0.0.1")).winner).toBe("127.0.0.1");
});
