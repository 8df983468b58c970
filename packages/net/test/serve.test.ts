import { connect, fromNodeStream, serve, toNodeStream } from "@pike/net";
import { connect as nodeConnect } from "node:net";
import { text } from "node:stream/consumers";
import { setTimeout as delay } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";

async function start(options, handler) {
  const server = await serve(options, handler);
  onTestFinished(() => server.close({ timeout: 10 }));
  return { server, dial: () => connect({ host: server.host, port: server.port }) };
}

test("it binds loopback, and closes a connection after the handler's last write", async () => {
  const { server } = await start({}, (socket) => {
    socket.write(new Uint8Array(5e6).fill(97));
    socket.write("end");
  });
  expect(server.host).toBe("127.0.0.1");
  expect(await text(nodeConnect(server.port, server.host))).toBe(`${"a".repeat(5e6)}end`);
  await expect(serve({ port: server.port }, () => {})).rejects.toMatchObject({ code: "EADDRINUSE" });
});

test("a handler that throws fails only its connection", async () => {
  const errors = [];
  const { dial } = await start({ onError: (error) => errors.push(error.message) }, async (socket) => {
    if ((await socket.readLine()) === "bad") throw new Error("boom");
    await socket.writeLine("fine");
  });
  const [bad, good] = [await dial(), await dial()];
  await Promise.all([bad.writeLine("bad"), good.writeLine("good")]);
  expect([await bad.readLine(), await good.readLine(), errors]).toEqual([null, "fine", ["boom"]]);
});

test("connections over the cap are turned away", async () => {
  const { dial } = await start({ maxConnections: 1 }, (socket) => socket.writeLine("hi").then(() => socket.read()));
  const [first, second] = [await dial(), await dial()];
  expect([await second.readLine(), await first.readLine()]).toEqual([null, "hi"]);
});

test("an idle connection is closed", async () => {
  const errors = [];
  const { dial } = await start({ idleTimeout: 50, onError: (error) => errors.push(error.code) }, (socket) =>
    socket.read(),
  );
  expect([await (await dial()).read(), errors]).toEqual([null, ["TIMEOUT"]]);
});

test("close lets a request finish, and ends a wait between requests", async () => {
  const { server, dial } = await start({}, async (socket, closing) => {
    for await (const line of socket.lines({ signal: closing })) {
      await socket.writeLine("working");
      await socket.writeLine(await delay(50, line));
    }
  });
  const [idle, busy] = [await dial(), await dial()];
  await busy.writeLine("job");
  await busy.readLine();
  const closed = server.close({ timeout: 60_000 });
  expect([await busy.readLine(), await busy.read(), await idle.read()]).toEqual(["job", null, null]);
  await closed;
  await expect(dial()).rejects.toMatchObject({ code: "ECONNREFUSED" });
});

test("close cuts off what outlasts its timeout", async () => {
  const { server, dial } = await start({}, (socket) => socket.writeLine("hi").then(() => new Promise(() => {})));
  const socket = await dial();
  await socket.readLine();
  await server.close({ timeout: 20 });
  expect(await socket.read()).toBeNull();
});

test("a literal gets its go-ahead", async () => {
  const { dial } = await start({}, async (socket) => {
    await socket.write((await socket.readWithLiterals({ goAhead: "+ go" }))[1]);
  });
  const socket = await dial();
  await socket.writeLine("A {3}");
  expect(await socket.readLine()).toBe("+ go");
  await socket.write("hi\n\r\n");
  expect(await socket.readLine()).toBe("hi");
});

test("sockets turn into Node streams and back, unread bytes included", async () => {
  const { server } = await start({}, async (socket) => {
    await socket.readLine();
    const stream = toNodeStream(socket);
    stream.pipe(stream);
  });
  const socket = fromNodeStream(nodeConnect({ host: server.host, port: server.port }));
  await socket.write("skipped\nkept");
  await socket.end();
  expect(await text(toNodeStream(socket))).toBe("kept");
});

test.each([
  ["readLine", (socket) => socket.readLine()],
  [
    "readExactly",
    async (socket) =>
      Buffer.from(await socket.readExactly(4))
        .toString()
        .trim(),
  ],
])("a flood of requests that %s has at hand leaves room for another client", async (_, read) => {
  const order = [];
  const { dial } = await start({}, async (socket) => {
    await socket.writeLine("hi");
    for (let word; (word = await read(socket)) !== "end"; order.push(word)) {
      if (order.length === 0) void other.write("one\nend\n");
      for (const until = performance.now() + 0.1; performance.now() < until;);
    }
  });
  const [flooder, other] = [await dial(), await dial()];
  await Promise.all([flooder.readLine(), other.readLine()]);
  await flooder.write(`${"lot\n".repeat(2000)}end\n`);
  await Promise.all([flooder.read(), other.read()]);
  expect(order).toHaveLength(2001);
  expect(order.indexOf("one")).toBeLessThan(1000);
});

test("a handler whose writes never have to wait leaves room for another client", async () => {
  let hasHeardOther = false;
  let writes = 0;
  const { dial } = await start({}, async (socket) => {
    await socket.writeLine("hi");
    if ((await socket.readLine()) === "one") return void (hasHeardOther = true);
    void other.writeLine("one");
    for (; !hasHeardOther && writes < 2000; writes++) {
      await socket.write("x");
      for (const until = performance.now() + 0.1; performance.now() < until;);
    }
    await socket.writeLine("");
  });
  const [flooder, other] = [await dial(), await dial()];
  await Promise.all([flooder.readLine(), other.readLine()]);
  await flooder.writeLine("go");
  await flooder.readLine();
  expect(writes).toBeLessThan(1000);
});

test("giving way holds back no write, even if the handler then fails", async () => {
  const { server } = await start({ onError() {} }, (socket) => {
    for (const letter of "abcd") {
      void socket.write(letter);
      for (const until = performance.now() + 1; performance.now() < until;);
    }
    throw new Error("boom");
  });
  expect(await text(nodeConnect(server.port, server.host))).toBe("abcd");
});
