import { announce, browse, browseSync, discover, discoverSync, resolve, resolveSync } from "@pike/dns-sd";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { collect, failureOf, modes } from "../../../test/support/modes.js";
import { inThread } from "../../../test/support/thread.mjs";

const service = { name: "Café 2.0 \\ ☕", type: "_demo._tcp", port: 80, subtypes: ["_big"], unicast: {} };
let peer;
beforeAll(async () => {
  const txt = { Path: "/a=b", flag: true, off: false, empty: "", raw: Uint8Array.of(255) };
  peer = await inThread(
    async (require, options) => ({ unicast: (await require("@pike/dns-sd").announce(options)).address }),
    { ...service, txt },
  );
});
afterAll(() => peer.stop());

describe.each(modes)("$name", (mode) => {
  test("resolves, discovers and browses", async () => {
    const { unicast } = peer;
    const found = await mode.pick(resolve, resolveSync)(service.name, "_demo._tcp.local.", { unicast });
    expect(found).toMatchObject({ name: service.name, type: "_demo._tcp", port: 80, addresses: ["127.0.0.1"] });
    expect(found.txt).toEqual({ path: "/a=b", flag: true, empty: "", raw: "\ufffd" });
    expect(found.txtBytes[3].at(-1)).toBe(255);
    expect(await mode.pick(discover, discoverSync)("_demo._tcp", { unicast, subtype: "_big", duration: 1200 })).toEqual(
      [found],
    );
    const events = mode.pick(browse, browseSync)("_demo._tcp", { unicast });
    expect((await events.next()).value).toEqual({ type: "up", service: found });
    await events.return();
    expect(
      await collect(mode.pick(browse, browseSync)("_demo._tcp", { unicast, subtype: "_small", duration: 100 })),
    ).toEqual([]);
  });

  test("absence, a limit and a bad type are errors", async () => {
    const find = (name, type, options) =>
      failureOf(() => mode.pick(resolve, resolveSync)(name, type, { unicast: peer.unicast, ...options }));
    expect(await find("Nobody", "_demo._tcp", { timeout: 50 })).toMatchObject({ code: "TIMEOUT" });
    expect(await find(service.name, "_demo._tcp", { maxRecords: 1 })).toMatchObject({ limit: "maxRecords" });
    expect(await find("x", "http")).toBeInstanceOf(TypeError);
  });
});

test.each([
  [{ name: "" }, /must be text/],
  [{ name: "é".repeat(32) }, /63 bytes/],
  [{ port: 65_536 }, /port/],
  [{ txt: ["a=b"] }, /must be an object/],
  [{ txt: { "a=": "b" } }, /printable ASCII/],
  [{ txt: { a: "x".repeat(254) } }, /255 bytes/],
  [{ txt: { a: 1, A: 2 } }, /twice/],
  [{ subtypes: "_big" }, /array/],
  [{ addresses: ["localhost"] }, /IP addresses/],
])("announce refuses bad options (%#)", async (options, message) => {
  await expect(announce({ ...service, ...options })).rejects.toThrow(message);
});

test("closing frees the port", async () => {
  const announcement = await announce(service);
  await Promise.all([announcement.close(), announcement.close()]);
  expect(() => announcement.updateTxt({})).toThrow(/closed/);
  await expect(resolve(service.name, service.type, { unicast: announcement.address })).rejects.toMatchObject({
    code: "ECONNREFUSED",
  });
});
