import { asyncBackend, Pool } from "@pike/net/internal";
import { expect, test } from "vitest";

function poolOf(limits) {
  const pool = new Pool(asyncBackend, { maxPerKey: 2, maxTotal: 3, idleTimeout: 60_000, ...limits });
  function* open() {
    return {
      isReusable: true,
      retire() {
        this.isRetired = true;
      },
    };
  }
  return {
    pool,
    acquire: (key, options, opener = open) => asyncBackend.run(pool.acquire(key, opener), "get", options),
  };
}

test("a connection is reused for its own key only, and only while it is reusable", async () => {
  const { pool, acquire } = poolOf();
  const first = await acquire("a");
  pool.release(first);
  expect(await acquire("b")).not.toBe(first);
  expect(await acquire("a")).toBe(first);
  pool.release(first);
  first.isReusable = false;
  expect(await acquire("a")).not.toBe(first);
  expect(first.isRetired).toBe(true);
});

test("at the limit, requests wait in order, and one that gives up loses no place", async () => {
  const { pool, acquire } = poolOf({ maxPerKey: 1 });
  const only = await acquire("a");
  await expect(acquire("a", { timeout: 5 })).rejects.toMatchObject({ phase: "queue" });
  const [second, third] = [acquire("a"), acquire("a")];
  pool.release(only);
  expect(await second).toBe(only);
  pool.close();
  await expect(third).rejects.toMatchObject({ code: "CLOSED" });
});

test("an idle connection makes room for another key, and a failed opening frees its place", async () => {
  const { pool, acquire } = poolOf({ maxTotal: 1 });
  const idle = await acquire("a");
  pool.release(idle);
  const refuse = function* () {
    throw new Error("refused");
  };
  await expect(acquire("b", {}, refuse)).rejects.toThrow("refused");
  expect([idle.isRetired, (await acquire("b")).isReusable]).toEqual([true, true]);
});

test("idle connections expire", async () => {
  const { pool, acquire } = poolOf({ idleTimeout: 10 });
  const idle = await acquire("a");
  pool.release(idle);
  await expect.poll(() => idle.isRetired).toBe(true);
});
