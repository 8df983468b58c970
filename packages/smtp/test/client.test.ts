import * as dns from "@pike/dns";
import * as smtp from "@pike/smtp";
import { randomBytes } from "node:crypto";
import { createReadStream } from "node:fs";
import { describe, expect, onTestFinished, test } from "vitest";
import { localhostCertificate } from "../../../test/support/certificate.mjs";
import { failureOf, modes } from "../../../test/support/modes.js";
import { inThread } from "../../../test/support/thread.mjs";
import { addresses, mail, scripted, textOf, threadServer } from "./support.js";

const identity = await localhostCertificate();
const tls = { ca: identity.cert };
const auth = { user: "u", password: "secret" };

describe.each(modes)("$name", (mode) => {
  const sendMail = mode.pick(smtp.sendMail, smtp.sendMailSync);
  const connect = mode.pick(smtp.connect, smtp.connectSync);
  const failure = (...given) => failureOf(() => sendMail(...given));

  test("says who was accepted and who refused, and keeps Bcc out of the headers", async () => {
    const server = await threadServer();
    const receipt = await sendMail(server.url, { ...mail, cc: "no@x.test, later@x.test", bcc: "hidden@bücher.test" });
    expect(addresses(receipt.accepted)).toEqual(["bo@example.test", "hidden@xn--bcher-kva.test"]);
    expect(receipt.refused).toMatchObject([
      { address: "no@x.test", code: 550, enhancedCode: "5.1.1", text: "Unknown", isTemporary: false },
      { address: "later@x.test", code: 450, isTemporary: true },
    ]);
    const text = textOf((await server.messages())[0].raw);
    expect(text).not.toContain("hidden");
    expect(text).toContain(`Message-ID: ${receipt.messageId}`);
  });

  test("says QUIT after a refusal, and cancels a challenge that it cannot read", async () => {
    const replies = { AUTH: "334 a=b", "*": "501 Cancelled", MAIL: "550 No", RCPT: "mute", DATA: "mute" };
    const server = await scripted(["PIPELINING", "AUTH CRAM-MD5"], replies);
    const lastLines = async () => (await server.lines()).slice(-2);
    expect((await failure(server.url, mail, { auth })).code).toBe("AUTH_FAILED");
    await expect.poll(lastLines).toEqual(["*", "QUIT"]);
    expect((await failure(server.url, mail)).code).toBe("REFUSED");
    await expect.poll(lastLines).toEqual(["DATA", "QUIT"]);
  });

  test("one connection serves every call, and outlives a refusal", async () => {
    const server = await threadServer();
    const client = await connect(server.url);
    await client.simpleMail("bo@x.test", "Hi", "ann@x.test", "text");
    const error = await failureOf(() => client.send({ ...mail, to: "no@x.test" }));
    expect(error).toMatchObject({ code: "REFUSED", peerCode: 550, enhancedCode: "5.1.1", isTemporary: false });
    await client.sendMessage("", ["bö@x.test"], ["a\r", "\n.b\ré"]);
    expect((await client.verify("bo")).code).toBe(252);
    await client.close();
    expect((await failureOf(() => client.send(mail))).code).toBe("CLOSED");
    const [first, second] = await server.messages();
    expect(second).toMatchObject({ from: "", to: ["bö@x.test"], port: first.port });
    expect(textOf(second.raw)).toBe("a\r\n.b\r\né\r\n");
  });

  test("LMTP gives each recipient its own outcome", async () => {
    const server = await threadServer({ lmtp: true });
    const receipt = await sendMail(server.url, { ...mail, to: "full@x.test, no@x.test, bo@x.test" });
    expect(addresses(receipt.accepted)).toEqual(["bo@x.test"]);
    expect(receipt.refused.map(({ code }) => code)).toEqual([550, 452]);
  });

  test("a large attachment goes in many chunks, and one over the limit is refused", async () => {
    const server = await threadServer({ maxMessageBytes: 5e6 });
    const content = randomBytes(3e6);
    await sendMail(server.url, {
      ...mail,
      attachments: [{ content: [content.subarray(0, 100), content.subarray(100)] }],
    });
    const { attachments } = await smtp.parseMail((await server.messages())[0].raw);
    expect(content.equals(attachments[0].content)).toBe(true);
    for (const large of [Buffer.alloc(9e6), [Buffer.alloc(9e6)]]) {
      expect((await failure(server.url, { ...mail, attachments: [{ content: large }] })).peerCode).toBe(552);
    }
  });

  test("a source that fails delivers nothing", async () => {
    const server = await threadServer();
    function* content() {
      yield Buffer.alloc(500_000);
      throw new Error("disk");
    }
    expect((await failure(server.url, { ...mail, attachments: [{ content: content() }] })).message).toBe("disk");
    expect((await failure(server.url, { ...mail, attachments: [{ path: "/no/such" }] })).code).toBe("ENOENT");
    const missing = { ...mail, attachments: [{ content: createReadStream("/no/such") }] };
    expect((await failure(server.url, missing)).message).toMatch(mode.pick(/ENOENT/, /async iterable/));
    expect(await server.messages()).toEqual([]);
  });

  test("STARTTLS and implicit TLS, and the error when they are mixed up", async () => {
    const [upgrading, implicit] = [await threadServer({ startTls: identity }), await threadServer({ tls: identity })];
    for (const server of [upgrading, implicit]) {
      await sendMail(server.url, mail, { tls, auth });
      expect((await failure(server.url, mail)).code).toBe("CERTIFICATE_SELF_SIGNED");
      expect(await server.messages()).toMatchObject([{ hasTls: true, user: "u" }]);
    }
    await sendMail(upgrading.url, mail, { startTls: "off" });
    expect((await upgrading.messages())[1].hasTls).toBe(false);
    expect((await failure(upgrading.url.replace("smtp", "smtps"), mail, { tls })).message).toMatch(/STARTTLS/);
    expect((await failure(implicit.url.replace("smtps", "smtp"), mail, { timeout: 700 })).message).toMatch(/smtps:/);
  });

  test("a missing or refused STARTTLS never falls back", async () => {
    expect((await failure((await scripted()).url, mail, { startTls: "required" })).code).toBe("STARTTLS_FAILED");
    expect((await failure((await scripted(["STARTTLS"], { STARTTLS: "454 No" })).url, mail)).code).toBe(
      "STARTTLS_FAILED",
    );
  });

  test("logs in by each mechanism", async () => {
    const server = await threadServer();
    await sendMail(server.url.replace("//", "//a%40b:secret@"), mail);
    await sendMail(server.url, mail, { auth: { ...auth, mechanism: "LOGIN" } });
    expect((await server.messages()).map(({ user }) => user)).toEqual(["a@b", "u"]);
    expect(await failure(server.url, mail, { auth: { user: "u", password: "x" } })).toMatchObject({
      code: "AUTH_FAILED",
      peerCode: 535,
    });
  });

  test("answers CRAM-MD5 as in RFC 2195, and XOAUTH2 as in Google's example", async () => {
    const digest = "dGltIGI5MTNhNjAyYzdlZGE3YTQ5NWI0ZTZlNzMzNGQzODkw";
    const bearer =
      "AUTH XOAUTH2 dXNlcj1zb21ldXNlckBleGFtcGxlLmNvbQFhdXRoPUJlYXJlciB5YTI5LnZGOWRmdDRxbVRjMk52YjNSbGNrQmhkSFJoZG1semRHRXVZMjl0Q2cBAQ==";
    const peer = await scripted(["AUTH CRAM-MD5 XOAUTH2"], {
      "AUTH CRAM": "334 PDE4OTYuNjk3MTcwOTUyQHBvc3RvZmZpY2UucmVzdG9uLm1jaS5uZXQ+",
      [digest]: "235 Yes",
      [bearer]: "235 Yes",
    });
    const accessToken = () => "ya29.vF9dft4qmTc2Nvb3RlckBhdHRhdmlzdGEuY29tCg";
    await sendMail(peer.url, mail, { auth: { user: "tim", password: "tanstaaftanstaaf" } });
    await sendMail(peer.url, mail, { auth: { user: "someuser@example.com", accessToken } });
    expect(await peer.lines()).toEqual(expect.arrayContaining([digest, bearer]));
  });

  test("falls back to HELO, stuffs dots, and sends nothing that the server cannot take", async () => {
    const peer = await scripted([], { EHLO: "502 No" });
    const client = await connect(peer.url, { name: "c.test" });
    await client.sendMessage("a@x.test", "b@x.test", "a\n.b");
    expect((await failureOf(() => client.sendMessage("a@x.test", "b@x.test", "é"))).message).toMatch(/8BITMIME/);
    expect((await failureOf(() => client.send({ ...mail, to: "é@x.test" }))).message).toMatch(/SMTPUTF8/);
    expect((await peer.lines()).join("|")).toBe(
      "EHLO c.test|HELO c.test|MAIL FROM:<a@x.test>|RCPT TO:<b@x.test>|DATA|a|..b|.",
    );
    await client.close();
  });

  test("declares size, body and DSN", async () => {
    const peer = await scripted(["PIPELINING", "SIZE 99", "8BITMIME", "DSN"]);
    const client = await connect(peer.url);
    const dsn = { notify: ["success", "delay"], return: "headers", envelopeId: "a=1" };
    await client.sendMessage("a@x.test", "b+c@x.test", "é\n", { dsn });
    expect((await peer.lines()).slice(1, 3)).toEqual([
      "MAIL FROM:<a@x.test> SIZE=4 BODY=8BITMIME RET=HDRS ENVID=a+3D1",
      "RCPT TO:<b+c@x.test> NOTIFY=SUCCESS,DELAY ORCPT=rfc822;b+2Bc@x.test",
    ]);
    await client.close();
  });

  test.each(["cut", "mute", "nonsense"])("%s after the final dot is unknown, and is not resent", async (fault) => {
    const peer = await scripted([], { ".": ["250 OK", fault] });
    const client = await connect(peer.url);
    await client.send(mail);
    const error = await failureOf(() => client.send(mail, { timeout: fault === "mute" ? 2000 : undefined }));
    expect(error).toMatchObject({
      code: "DELIVERY_UNKNOWN",
      isTemporary: false,
      receipt: { unknown: [{ address: mail.to }] },
    });
    expect((await peer.lines()).filter((line) => line === ".")).toHaveLength(2);
    await client.close();
  });

  test.each(["cut", "421 Idle\r\ncut"])("a pooled connection that died (%j) is replaced", async (fault) => {
    const peer = await scripted(["PIPELINING"], { MAIL: ["250 OK", fault] });
    const pool = mode.pick(smtp.createPool, smtp.createPoolSync)(peer.url);
    for (let i = 0; i < 3; i++) await pool.send(mail);
    expect((await peer.state()).connections).toBe(2);
    expect((await peer.lines()).filter((line) => line === "Hello")).toHaveLength(3);
    await pool.close();
  });

  test("delivers by MX: in order of preference, to the address, and never to a null MX", async () => {
    const best = await threadServer({ host: "127.0.0.2" });
    const worst = await threadServer({ host: "127.0.0.3", port: best.port });
    const zone = `$TTL 60\n@ SOA ns h 1 1 1 1 1\n@ NS ns\nmx MX 30 worst\nmx MX 10 down\nmx MX 20 best\nnull MX 0 .
bare TXT x\ndown A 127.0.0.4\nbest A 127.0.0.2\nworst A 127.0.0.3\n`;
    const names = await inThread(async (require, zone) => {
      const { serve, parseZone } = require("@pike/dns");
      return { port: (await serve({ records: parseZone(zone, { origin: "test" }) })).port };
    }, zone);
    const resolver = mode.pick(dns.createClient, dns.createClientSync)({ servers: [`127.0.0.1:${names.port}`] });
    onTestFinished(() => (resolver.close(), names.stop()));
    const to = "a@mx.test, b@worst.test, c@null.test, d@gone.test, e@bare.test, f@down.test";
    const receipt = await sendMail(
      { ...mail, to, attachments: [{ content: new Set(["x"]).values() }] },
      { resolver, mxPort: best.port },
    );
    expect(addresses(receipt.accepted)).toEqual(["a@mx.test", "b@worst.test"]);
    expect(receipt.refused.map(({ enhancedCode, isTemporary }) => [enhancedCode, isTemporary])).toEqual([
      ["5.1.10", false],
      ["5.1.2", false],
      ["5.1.2", false],
      [undefined, true],
    ]);
    const [[first], [second]] = [await best.messages(), await worst.messages()];
    expect([first.to, second.to]).toEqual([["a@mx.test"], ["b@worst.test"]]);
    expect(second.raw).toEqual(first.raw);
  });

  test("a caller's mistakes are TypeErrors", async () => {
    const { url } = await threadServer();
    const changes = [
      { subject: "a\r\nBcc: x@y" },
      { to: "bo" },
      { to: [] },
      { headers: { Bcc: "x@y" } },
      { body: "x" },
      { to: { name: "a\nb", address: "a@b" } },
    ];
    for (const change of changes) expect(await failure(url, { ...mail, ...change })).toBeInstanceOf(TypeError);
    for (const bad of [undefined, "http://x", "x:25"]) expect(await failure(bad, mail)).toBeInstanceOf(TypeError);
  });
});

test("a pool keeps to its limits, and close waits for what is queued", async () => {
  const server = await threadServer();
  const pool = smtp.createPool(server.url, { maxConnections: 3 });
  const sends = Array.from({ length: 30 }, () => pool.send(mail));
  await pool.close();
  await Promise.all(sends);
  const ports = (await server.messages()).map(({ port }) => port);
  expect([ports.length, new Set(ports).size]).toEqual([30, 3]);
});
