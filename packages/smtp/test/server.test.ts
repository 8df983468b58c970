import * as dns from "@pike/dns";
import { connect } from "@pike/net";
import { replyCodes, sendMail, serve } from "@pike/smtp";
import { once } from "node:events";
import * as net from "node:net";
import { buffer } from "node:stream/consumers";
import { setTimeout as delay } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { localhostCertificate } from "../../../test/support/certificate.mjs";
import { dialogue, mail, textOf } from "./support.js";

const ENVELOPE = "MAIL FROM:<a@x.test>\r\nRCPT TO:<b@example.test>\r\n";

test("takes DATA and BDAT, pipelined", async () => {
  const { say, messages } = await dialogue();
  expect(await say(`${ENVELOPE}BDAT 3 LAST\r\nabc${ENVELOPE}DATA\r\n..a\r\n.\r\n`, 7)).toEqual([
    250, 250, 250, 250, 250, 354, 250,
  ]);
  expect(messages.map(({ raw }) => textOf(raw))).toEqual(["abc", ".a\r\n"]);
  expect(await say("BDAT 6\r\nQUIT\r\nNOOP\r\n", 2)).toEqual([503, 250]);
  expect(replyCodes[550]).toBe("Mailbox unavailable");
});

test.each(["\n.\n", "\n.\r\n", "\r\n.\n", "\r.\r", "\r\n.\r"])("%j does not end a message", async (ending) => {
  const { say, messages } = await dialogue();
  await say(`${ENVELOPE}DATA\r\na${ending}${ENVELOPE}DATA\r\nb\r\n.\r\n`, 4);
  expect(await say("QUIT\r\n")).toEqual([221]);
  expect(messages.map(({ raw }) => textOf(raw))).toEqual([expect.stringContaining("MAIL FROM")]);
});

test("relays only for a client that has logged in", async () => {
  const { say } = await dialogue({ onAuth: async ({ password }) => password === "p" });
  const recipients = ["b@x.test", "b@example.test.x", "@example.test:b@x.test", "b@EXAMPLE.test", "Postmaster"];
  const lines = `MAIL FROM:<>\r\n${recipients.map((each) => `RCPT TO:<${each}>\r\n`).join("")}RSET\r\n`;
  expect(await say(lines, 7)).toEqual([250, 550, 550, 550, 250, 250, 250]);
  expect(
    await say(`AUTH PLAIN ${btoa("\0u\0x")}\r\nAUTH LOGIN\r\n*\r\nAUTH PLAIN\r\n${btoa("\0u\0p")}\r\n`, 5),
  ).toEqual([535, 334, 501, 334, 235]);
  expect(await say(lines, 7)).toEqual(Array(7).fill(250));
});

test("250 waits for the handler, a throw is 451, and a verdict refuses", async () => {
  let isStored = false;
  const handlers = [
    () => delay(50).then(() => (isStored = true)),
    () => Promise.reject(new Error("disk")),
    () => 554,
    () => ({ code: 354 }),
  ];
  const onMailFrom = async (from) => (from.startsWith("spam") ? { code: 553, text: "No\r\n250 thanks" } : undefined);
  const { say, errors } = await dialogue({ onMessage: () => handlers.shift()(), onMailFrom });
  expect(await say("MAIL FROM:<spam@x.test>\r\n")).toEqual([553]);
  for (const code of [250, 451, 554, 451])
    expect([(await say(`${ENVELOPE}DATA\r\n.\r\n`, 4))[3], isStored]).toEqual([code, true]);
  expect(errors.map(({ name }) => name)).toEqual(["Error", "RangeError"]);
});

test("LMTP answers for each recipient, also when the message is too large", async () => {
  const { say } = await dialogue({ lmtp: true, maxMessageBytes: 5, onMessage: () => [452, undefined] });
  const start = `${ENVELOPE}RCPT TO:<c@example.test>\r\nDATA\r\n`;
  expect((await say(`${start}a\r\n.\r\n`, 6)).slice(4)).toEqual([452, 250]);
  expect((await say(`${start}abcdef\r\n.\r\nEHLO x\r\n`, 7)).slice(4)).toEqual([552, 552, 500]);
});

test("STARTTLS drops what was sent behind it, and forgets the greeting", async () => {
  const identity = await localhostCertificate();
  const { say, socket } = await dialogue({
    startTls: identity,
    requireTls: true,
    requireAuth: true,
    onAuth: () => true,
  });
  expect(await say("MAIL FROM:<>\r\nAUTH LOGIN\r\nSTARTTLS\r\nEHLO injected\r\n", 3)).toEqual([530, 538, 220]);
  await socket.startTls({ ca: identity.cert });
  expect(await say("MAIL FROM:<>\r\nEHLO x\r\nMAIL FROM:<>\r\n", 3)).toEqual([503, 250, 530]);
});

test("limits", async () => {
  const { say, server } = await dialogue({ maxRecipients: 1, maxMessageBytes: 9, maxErrors: 2, maxConnections: 1 });
  const second = await connect({ host: server.host, port: server.port });
  expect((await second.readReply()).code).toBe(421);
  second.destroy();
  expect(await say(`MAIL FROM:<> SIZE=10\r\n${ENVELOPE}RCPT TO:<c@example.test>\r\n`, 4)).toEqual([552, 250, 250, 452]);
  expect(await say("a\r\nb\r\n", 3)).toEqual([500, 500, 421]);
  expect(await (await dialogue({ maxLineBytes: 20 })).say("x".repeat(50))).toEqual([500]);
});

test("an idle client is sent away", async () => {
  const server = await serve({ domains: ["*"], onMessage() {}, idleTimeout: 50 });
  onTestFinished(() => server.close());
  const said = textOf(await buffer(net.connect(server.port, server.host)));
  expect(said).toMatch(/^220 .*\r\n421 4\.4\.2 .*\r\n$/);
});

test("checks the sender's domain", async () => {
  const zone = "$TTL 60\n@ SOA ns h 1 1 1 1 1\n@ NS ns\nmx MX 1 a\na A 127.0.0.1\nnull MX 0 .\nbare TXT x\n";
  const names = await dns.serve({ records: dns.parseZone(zone, { origin: "test" }) });
  const resolver = dns.createClient({ servers: [`127.0.0.1:${names.port}`] });
  onTestFinished(() => (resolver.close(), names.close()));
  const { say } = await dialogue({ checkSenderDomain: true, resolver });
  const expected = {
    "mx.test": 250,
    "a.test": 250,
    "null.test": 550,
    "bare.test": 550,
    "gone.test": 550,
    "x.example": 451,
  };
  for (const [domain, code] of Object.entries(expected))
    expect(await say(`MAIL FROM:<a@${domain}>\r\nRSET\r\n`, 2), domain).toEqual([code, 250]);
});

test("a stream handler may read the body or ignore it, and hears if it is cut off", async () => {
  const results = [];
  const read = async ({ body }) =>
    void results.push(
      await buffer(body).then(
        ({ length }) => length,
        ({ code }) => code,
      ),
    );
  const handlers = [read, () => {}, () => delay(30), read, read];
  const { say, socket } = await dialogue({
    maxMessageBytes: 1e6,
    onMessageStream: (message) => handlers.shift()(message),
  });
  const send = async (size) => (await say(`${ENVELOPE}DATA\r\n${"x".repeat(size - 2)}\r\n.\r\n`, 4))[3];
  expect([await send(9e5), await send(9e5), await send(9e5), await send(2e6)]).toEqual([250, 250, 250, 552]);
  await say(`${ENVELOPE}BDAT 3\r\nabc`, 3);
  socket.destroy();
  await expect.poll(() => results).toEqual([9e5, "LIMIT_EXCEEDED", "CONNECTION_CLOSED"]);
});

test("close lets a running handler finish and answer", async () => {
  let closed;
  const { say, server } = await dialogue({ onMessage: () => ((closed = server.close()), delay(30)) });
  expect(await say(`${ENVELOPE}DATA\r\n.\r\n`, 5)).toEqual([250, 250, 354, 250, 421]);
  expect(closed).toBeInstanceOf(Promise);
});

test.each([
  ["BDAT", "smtp", "CHUNKING"],
  ["DATA", "smtp", "XHUNKING"],
  ["LMTP", "lmtp", "XHUNKING"],
])(
  "%s: a cut at any byte, either way, leaves no mail acknowledged but undelivered",
  { timeout: 120_000 },
  async (_, scheme, offer) => {
    const stored = [];
    const onMessage = async ({ raw }) => void stored.push(await Promise.resolve(textOf(raw)));
    const server = await serve({ domains: ["*"], lmtp: scheme === "lmtp", onMessage });
    let budget;
    let drained;
    const proxy = net.createServer({ noDelay: true }, (client) => {
      const upstream = net.connect({ host: server.host, port: server.port, noDelay: true });
      const left = budget;
      drained = new Promise((resolve) => upstream.on("close", resolve));
      for (const [direction, from, to] of [
        ["up", client, upstream],
        ["down", upstream, client],
      ]) {
        from.on("error", () => {}).on("close", () => to.end());
        from.on("data", (bytes) => {
          if (!to.writable) return;
          to.write(bytes.toString("latin1").replace("CHUNKING", offer).slice(0, left[direction]), "latin1");
          if ((left[direction] -= bytes.length) <= 0) for (const socket of [from, to]) socket.end();
        });
      }
    });
    await once(proxy.listen(0, "127.0.0.1"), "listening");
    onTestFinished(() => (proxy.close(), server.close()));
    const seen = new Set();
    for (const direction of ["up", "down"]) {
      for (let at = 0, state; state !== "accepted"; at++) {
        budget = { up: Infinity, down: Infinity, [direction]: at };
        stored.length = 0;
        const sending = sendMail(`${scheme}://127.0.0.1:${proxy.address().port}`, { ...mail, cc: "cy@x.test" });
        state = await sending.then(
          () => "accepted",
          ({ code }) => (code === "DELIVERY_UNKNOWN" ? "unknown" : "failed"),
        );
        await drained;
        seen.add(state);
        expect({ accepted: [1], unknown: [0, 1], failed: [0] }[state], `${direction} ${at}`).toContain(stored.length);
        for (const text of stored) expect(text).toMatch(/\r\n\r\nHello\r\n$/);
      }
    }
    expect(seen.size).toBe(3);
  },
);

test("a handler's count is no refusal, but a code after it is", async () => {
  const verdicts = [398, 399, 400, 401, 550, 551];
  const { say } = await dialogue({ onMessage: () => verdicts.shift() });
  await say("EHLO a.test\r\n");
  const codes = [];
  while (verdicts.length > 0) codes.push((await say(`${ENVELOPE}BDAT 1 LAST\r\nx`, 3))[2]);
  expect(codes).toEqual([250, 250, 250, 250, 550, 551]);
});

test.each([[true], [1], [250], ["queued"], [{ id: 550 }]])("a handler's result %j accepts", async (value) => {
  const { say, errors } = await dialogue({ onMessage: () => value });
  expect([await say(`${ENVELOPE}BDAT 1 LAST\r\nx`, 3), errors]).toEqual([[250, 250, 250], []]);
});

test("LMTP has no reply to a last chunk that is for nobody", async () => {
  const { say } = await dialogue({ lmtp: true });
  const commands = "MAIL FROM:<>\r\nRCPT TO:<b@x.test>\r\nBDAT 1\r\naBDAT 1 LAST\r\nbVRFY b\r\n";
  expect(await say(commands, 4)).toEqual([250, 550, 503, 252]);
});

test("keeps to the syntax of commands and replies", async () => {
  const text = `${"x".repeat(1200)}\n${"é".repeat(300)}`;
  const { say, socket } = await dialogue({ onRecipient: () => ({ code: 550, text }) });
  const bad = [
    "RSET now",
    "QUIT now",
    "VRFY",
    ...["256.1.1.1", "1..2", "IPv6:1:2"].map((ip) => `MAIL FROM:<a@[${ip}]>`),
  ];
  expect(await say(`${bad.join("\r\n")}\r\n`, bad.length)).toEqual(bad.map(() => 501));
  await socket.write("EHLO c.test\r\n");
  expect((await socket.readReply()).lines).toContain("HELP");
  expect(await say("MAIL FROM:<a@[IPv6:::1]>\r\nRCPT TO:<b@example.test>\r\n")).toEqual([250]);
  const { lines } = await socket.readReply();
  expect(Math.max(...lines.map((line) => Buffer.byteLength(`550 ${line}\r\n`)))).toBeLessThanOrEqual(512);
  expect(lines.map((line) => line.slice("5.0.0 ".length)).join("")).toBe(text.replace("\n", ""));
});
