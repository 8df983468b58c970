import { connect as connectTcp } from "@pike/net";
import { CommandCode, connect, OptionCode, serve } from "@pike/telnet";
import { expect, onTestFinished, test } from "vitest";
import { localhostCertificate } from "../../../test/support/certificate.mjs";
import { render } from "./screen.js";

/** Both ends of one connection. */
async function pair(serverOptions = {}, clientOptions = {}, open = connect) {
  let started, finish;
  const starting = new Promise((resolve) => (started = resolve));
  const server = await serve({ negotiationTimeout: 10_000, ...serverOptions }, (session) => {
    started(session);
    return new Promise((resolve) => (finish = resolve));
  });
  const client = await open({ host: server.host, port: server.port, ...clientOptions });
  const session = await starting;
  onTestFinished(() => (client.destroy(), finish(), server.close()));
  async function screen() {
    await session.write("§");
    return render((await client.waitFor("§")).before).rows;
  }
  return { server, client, session, screen };
}

test("the handler starts with the terminal known, over TLS too, and hears of resizing", async () => {
  const tls = await localhostCertificate();
  const windowSize = { columns: 300, rows: 255 };
  const { session, client } = await pair({ tls }, { tls: { ca: tls.cert }, terminalType: "XTERM", windowSize });
  expect([session.terminalType, session.windowSize]).toEqual(["xterm", windowSize]);
  const resized = new Promise((resolve) => (session.onResize = resolve));
  await client.setWindowSize({ columns: 1, rows: 2 });
  expect(await resized).toEqual({ columns: 1, rows: 2 });
});

test.each([
  ["abd\x7fc", "abc"],
  ["ac\x1b[Db\x1b[Hx\x1bOFy", "xabcy"],
  ["one two\x17three", "one three"],
  ["one two\x1bb\x0b2\x01\x1b[3~\x04", "e 2"],
  ["junk\x15caféé\b\x1b[15~", "café"],
])("the keys %j give %j, on the screen as well", async (keys, line) => {
  const { session, client, screen } = await pair();
  await client.writeLine(keys);
  expect(await session.readLine({ prompt: "> " })).toBe(line);
  expect(await screen()).toEqual([`> ${line}`, ""]);
});

test("every form of Enter is one line, and the history skips what was hidden", async () => {
  const { session, client, screen } = await pair();
  await client.write("one\rsecret\r\ndraft\x1b[A\x1b[B\n\x1b[A\x1b[A\x1b[A\nrm\x03ok\n\x04");
  const lines = [];
  for (let i = 0; i < 6; i++) lines.push(await session.readLine({ prompt: "> ", hidden: i === 1 }));
  expect(lines).toEqual(["one", "secret", "draft", "one", "ok", null]);
  expect(await screen()).toEqual(["> one", ">", "> draft", "> one", "> rm^C", "> ok", ">", ""]);
});

test("output goes above the line that is being typed", async () => {
  const { session, client, screen } = await pair();
  const line = session.readLine({ prompt: "name> " });
  await client.write("half");
  await expect.poll(() => client.unread, { timeout: 10_000 }).toBe("name> half");
  await session.writeLine("news");
  await client.sendCommand(CommandCode.EC);
  await client.writeLine("!");
  expect(await line).toBe("hal!");
  expect(await screen()).toEqual(["news", "name> hal!", ""]);
});

test("an abandoned read keeps what was typed, unless it was hidden", async () => {
  const { session, client } = await pair();
  for (const [hidden, line] of [
    [false, "ab"],
    [true, "b"],
  ]) {
    await client.write("a");
    await client.negotiate("local", 99, true);
    await expect(session.readLine({ hidden, timeout: 10 })).rejects.toMatchObject({ code: "TIMEOUT" });
    await client.writeLine("b");
    expect(await session.readLine()).toBe(line);
  }
});

test("a client that edits for itself is told not to echo a secret", async () => {
  const { session, client, screen } = await pair({ lineEditing: "client" });
  const secret = session.readLine({ prompt: "Password: ", hidden: true });
  await client.waitFor("Password: ");
  expect(client.isEnabled("remote", OptionCode.ECHO)).toBe(true);
  await client.write("secret\nplain\n");
  expect([await secret, await session.readLine()]).toEqual(["secret", "plain"]);
  expect(await screen()).toEqual(["", ""]);
  expect(client.isEnabled("remote", OptionCode.ECHO)).toBe(false);
});

test("a plain TCP client is served, and its unfinished line is not", async () => {
  const { session, client } = await pair({ negotiationTimeout: 10 }, {}, connectTcp);
  await client.write("one\nrm -r /tm");
  await client.end();
  expect([await session.readLine(), await session.readLine()]).toEqual(["one", null]);
});

test("no part of an overlong line is returned", async () => {
  const { session, client } = await pair({ maxLineBytes: 4 });
  await client.writeLine("1234567");
  for (let i = 0; i < 2; i++) await expect(session.readLine()).rejects.toMatchObject({ limit: "maxLineBytes" });
});

test("closing the server ends a waiting read", async () => {
  const { session, server } = await pair();
  const line = session.readLine();
  void server.close();
  expect(await line).toBe(null);
});

test("a handler that throws ends only its own connection", async () => {
  const errors = [];
  const server = await serve({ negotiationTimeout: 10_000, onError: (error) => errors.push(error.message) }, () =>
    Promise.reject(new Error("bug")),
  );
  for (let i = 0; i < 2; i++) {
    const client = await connect({ host: server.host, port: server.port });
    expect(await client.read()).toBe(null);
    await client.close();
  }
  await server.close();
  expect(errors).toEqual(["bug", "bug"]);
});
