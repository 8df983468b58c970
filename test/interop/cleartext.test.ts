import * as dns from "@pike/dns";
import * as ldap from "@pike/ldap";
import * as smtp from "@pike/smtp";
import { Context } from "@pike/ssl";
import { fileURLToPath } from "node:url";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { localhostCertificate } from "../support/certificate.mjs";
import { failureOf, modes } from "../support/modes.js";
import { lacks, lacksRoot, which } from "../support/needs.mjs";
import { run } from "../support/process.mjs";
import { inThread } from "../support/thread.mjs";

describe.skipIf(lacksRoot("a network namespace") || lacks("ip", "iproute2"))("with a peer that is not loopback", () => {
  let results;
  beforeAll(async () => {
    const script = fileURLToPath(new URL("cleartext-logins.mjs", import.meta.url));
    const setUp = '"$0" link set lo up && "$0" address add "$3/32" dev lo && exec "$@"';
    const args = ["--net", "sh", "-c", setUp, which("ip"), process.execPath, script, "192.0.2.1"];
    results = JSON.parse((await run("unshare", args, { timeout: 25_000 })).stdout);
  }, 30_000);

  const clients = ["http", "smtp", "ldap", "irc PASS", "irc SASL", "nntp", "telnet"];
  test.each(clients.flatMap((name) => [`${name}, async`, `${name}, blocking`]))(
    "%s sends a password only when told to",
    (name) => {
      expect(results.clients[name].usual).toEqual({ code: "CLEARTEXT_PASSWORD", isOnWire: false });
      expect(results.clients[name].allowed.isOnWire).toBe(true);
    },
  );

  test.each([
    ["smtp", /^538 /m, /^235 /m],
    ["imap LOGIN", /LOGINDISABLED[^]*^t NO \[PRIVACYREQUIRED\]/m, /^t OK /m],
    ["imap AUTHENTICATE", /LOGINDISABLED[^]*^t NO \[PRIVACYREQUIRED\]/m, /^t OK /m],
  ])("the server offers and takes %s logins only when told to", (name, refusal, welcome) => {
    const { usual, allowed } = results.servers[name];
    expect(usual).toEqual({ logins: 0, replies: expect.stringMatching(refusal) });
    expect(allowed).toEqual({ logins: 1, replies: expect.stringMatching(welcome) });
    expect([usual, allowed].map(({ replies }) => /AUTH[ =]PLAIN/.test(replies))).toEqual([false, true]);
  });
});

describe("a Context as the tls option", () => {
  let ports, trusting, distrusting;
  beforeAll(async () => {
    const identity = await localhostCertificate();
    trusting = new Context({ ca: identity.cert });
    distrusting = new Context();
    ports = await inThread(async (require, identity) => {
      const tls = new (require("@pike/ssl").Context)().addCert(identity);
      const mail = {
        domains: ["*"],
        onMessage: ({ session }) => session.tls !== undefined || { code: 530 },
        onError() {},
      };
      const records = [{ name: "a.test", type: "A", ttl: 60, data: "192.0.2.7" }];
      // Answers a bind, the first message, with success.
      const directory = require("node:tls").createServer(identity, (socket) => {
        socket.on("error", () => {});
        socket.once("data", () => socket.write(Buffer.from("300c02010161070a010004000400", "hex")));
      });
      await require("node:events").once(directory.listen(0, "127.0.0.1"), "listening");
      return {
        smtp: (await require("@pike/smtp").serve({ ...mail, startTls: tls })).port,
        smtps: (await require("@pike/smtp").serve({ ...mail, tls })).port,
        dns: (await require("@pike/dns").serve({ tls, onQuery: () => ({ answers: records }), onError() {} })).port,
        ldaps: directory.address().port,
      };
    }, identity);
  });
  afterAll(() => ports.stop());

  describe.each(modes)("$name", (mode) => {
    async function sendMail(scheme, tls) {
      const mail = { from: "a@x.test", to: "b@x.test", text: "Hi" };
      const send = mode.pick(smtp.sendMail, smtp.sendMailSync);
      return (await send(`${scheme}://127.0.0.1:${ports[scheme]}`, mail, { tls })).accepted[0].address;
    }
    async function lookUp(scheme, tls) {
      const servers = [`tls://127.0.0.1:${ports[scheme]}`];
      const client = mode.pick(dns.createClient, dns.createClientSync)({ servers, tls, attempts: 1 });
      onTestFinished(() => client.close());
      return (await client.getRecords("a.test", "A"))[0].data;
    }
    async function bind(scheme, tls) {
      const options = { tls, auth: { user: "cn=a", password: "b" } };
      const client = await mode.pick(ldap.connect, ldap.connectSync)(`ldaps://127.0.0.1:${ports[scheme]}`, options);
      onTestFinished(() => client.close());
      return client.tls.version;
    }

    test.each([
      ["smtp", sendMail, "b@x.test"],
      ["smtps", sendMail, "b@x.test"],
      ["dns", lookUp, "192.0.2.7"],
      ["ldaps", bind, "TLSv1.3"],
    ])("decides whom %s trusts", async (scheme, use, expected) => {
      expect(await use(scheme, trusting)).toBe(expected);
      expect((await failureOf(() => use(scheme, distrusting))).message).toMatch(/self.signed/i);
    });
  });
});
