import * as irc from "@pike/irc";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { startInspircd } from "../peers/inspircd.mjs";
import { startNgircd } from "../peers/ngircd.mjs";
import { failureOf, modes } from "../support/modes.js";
import { lacks } from "../support/needs.mjs";

async function next(client, type) {
  for await (const event of client.events({ timeout: 10_000 })) if (event.type === type) return event;
}

describe.skipIf(lacks("ngircd", "ngircd")).each(modes)("ngIRCd, $name", (mode) => {
  let peer;
  beforeAll(async () => void (peer = await startNgircd()));
  afterAll(() => peer?.stop());

  async function open(nick, options = {}) {
    const settings = { host: "127.0.0.1", port: peer.port, serverPassword: "secret", floodControl: false };
    const client = await mode.pick(irc.connect, irc.connectSync)({ ...settings, nick, ...options });
    onTestFinished(() => client.close());
    return client;
  }

  test("two people, one over TLS, share a channel", async () => {
    const ann = await open("ann");
    const bo = await open("bo", { port: peer.tlsPort, tls: { ca: peer.cert } });
    expect([bo.tls.version, ...bo.capabilities]).toEqual(["TLSv1.3", "multi-prefix"]);
    const channel = await ann.joinChannel("#Pike");
    await ann.send("TOPIC", ["#pike", "Grüße all"]);
    await ann.send("MODE", ["#pike", "+k", "key"]);
    await next(ann, "mode");
    expect(await failureOf(() => bo.joinChannel("#pike"))).toMatchObject({ code: "JOIN_REFUSED", peerCode: 475 });
    const joined = await bo.joinChannel("#pike", { key: "key" });
    expect([joined.topic, joined.members.get(bo.person("ANN"))]).toEqual(["Grüße all", "o"]);

    const text = "é日👨‍👩‍👧".repeat(60);
    await bo.sendMessage("#pike", text);
    let heard = "";
    while (heard.length < text.length) heard += (await next(ann, "message")).text;
    expect(heard).toBe(text);

    await bo.setNick("cy");
    expect(await next(ann, "nick")).toMatchObject({ nick: "bo", newNick: "cy", person: ann.person("cy") });
    await bo.sendAction("ann", "waves");
    expect(await next(ann, "action")).toMatchObject({ text: "waves", replyTo: "cy" });
    await ann.send("KICK", ["#pike", "cy", "Out"]);
    await Promise.all([next(ann, "kick"), next(bo, "kick")]);
    expect([bo.channels, [...channel.members.keys()]]).toEqual([[], [ann.me]]);
    await ann.partChannel("#PIKE", { reason: "Bye" });
    expect(ann.channels).toEqual([]);
  });

  test("nick collisions, also at the longest length, and refusals", async () => {
    const clients = [await open("dee"), await open("dee"), await open("ninechars"), await open("ninechars")];
    expect(clients.map((client) => client.me.nick)).toEqual(["dee", "dee_", "ninechars", "ninechar1"]);
    expect((await failureOf(() => clients[1].setNick("dee"))).code).toBe("NICK_IN_USE");
    expect((await failureOf(() => open("1bad"))).code).toBe("NICK_REFUSED");
    expect((await failureOf(() => open("eve", { serverPassword: "wrong" }))).peerText).toMatch(/password/i);
    expect((await failureOf(() => open("eve", { auth: { user: "a", password: "b" } }))).code).toBe("UNSUPPORTED");
  });
});

// Both modes share a test, since this server welcomes clients only once a second.
test.skipIf(lacks("inspircd", "inspircd") || lacks("atheme-services", "atheme-services"))(
  "InspIRCd and Atheme take SASL PLAIN and carry tags, in both modes",
  async () => {
    // The second login fills one chunk of SASL exactly. It ends in padding, or Atheme would take the closing "+" for data.
    const [short, long] = [
      { user: "ann", password: "pässword" },
      { user: "b".repeat(41), password: "p".repeat(255) },
    ];
    const { port, stop } = await startInspircd({ [short.user]: short.password, [long.user]: long.password });
    onTestFinished(stop);
    const settings = { host: "127.0.0.1", port, floodControl: false };
    const connecting = irc.connect({ ...settings, nick: "ann", auth: short });
    for (const connect of [irc.connect, irc.connectSync]) {
      const failure = await failureOf(() => connect({ ...settings, nick: "eve", auth: { ...short, password: "x" } }));
      expect(failure).toMatchObject({ code: "AUTH_FAILED", peerCode: 904 });
    }
    const bo = irc.connectSync({ ...settings, nick: "bo", auth: long });
    const ann = await connecting;
    expect([ann.me.account, bo.me.account]).toEqual([short.user, long.user]);
    await ann.joinChannel("#pike");
    bo.joinChannel("#pike");
    expect(bo.person("ann")).toMatchObject({ user: "ann", host: "127.0.0.1" });

    for (const [from, to] of [
      [ann, bo],
      [bo, ann],
    ]) {
      const tags = { "+example.test/note": "a; b\\c=é\r\n", "+example.test/flag": "" };
      await from.sendMessage("#pike", "Hello", { tags });
      const { message, person, time } = await next(to, "message");
      expect({ ...message.tags }).toMatchObject({ ...tags, msgid: expect.any(String) });
      expect([person.account, new Date(time).toISOString()]).toEqual([from.me.account, message.tags.time]);
    }
    await Promise.all([ann.close(), bo.close()]);
  },
);
