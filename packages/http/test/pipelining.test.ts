import { serve } from "@pike/http/server";
import { once } from "node:events";
import { connect } from "node:net";
import { text } from "node:stream/consumers";
import { setImmediate as nextRound, setTimeout as delay } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";

const get = (path, fields = "") => `GET ${path} HTTP/1.1\r\nHost: a\r\n${fields}\r\n`;
const LAST = get("/last", "Connection: close\r\n");
const bodiesOf = (responses) => responses.match(/<[^>]*>/g);

async function open(handler, options = {}) {
  const server = await serve(options, handler);
  const socket = connect(server.port, server.host);
  onTestFinished(() => (socket.destroy(), server.close({ timeout: 100 })));
  await once(socket, "connect");
  return socket;
}

test("requests sent ahead are handled one at a time, and all are answered in order", async () => {
  let [running, most] = [0, 0];
  const completed = [];
  const onLog = ({ isComplete }) => completed.push(isComplete);
  const socket = await open(
    async (request) => {
      most = Math.max(most, ++running);
      const body = `<${request.path} ${(await request.bytes()).length}>`;
      await nextRound();
      running--;
      return { body };
    },
    { onLog },
  );
  const paths = Array.from({ length: 3000 }, (_, index) => `/${index}`);
  const upload = `POST /up HTTP/1.1\r\nHost: a\r\nContent-Length: 500000\r\n\r\n${"x".repeat(500_000)}`;
  socket.write(paths.map((path) => get(path)).join("") + upload + upload + LAST);
  const expected = [...paths.map((path) => `<${path} 0>`), "</up 500000>", "</up 500000>", "</last 0>"];
  expect([bodiesOf(await text(socket)), most]).toEqual([expected, 1]);
  await expect.poll(() => completed).toEqual(expected.map(() => true));
});

test("a client that has ended its side still gets every answer that needs no wait", async () => {
  const socket = await open(({ path }) => ({ body: `<${path}>` }));
  socket.end(get("/a") + get("/b") + get("/c"));
  expect(bodiesOf(await text(socket))).toEqual(["</a>", "</b>", "</c>"]);
});

test("nothing more is read while requests wait behind a slow one", async () => {
  let calls = 0;
  const socket = await open(() => new Promise(() => calls++));
  socket.write(get("/", `X: ${"x".repeat(8000)}\r\n`).repeat(5000));
  await expect.poll(() => calls).toBe(1);
  await delay(500);
  expect([calls, socket.writableLength > 0]).toEqual([1, true]);
});
