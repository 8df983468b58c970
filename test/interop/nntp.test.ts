import * as nntp from "@pike/nntp";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { INN_BIN, startInn } from "../peers/inn.mjs";
import { SNNTPD, startSn } from "../peers/sn.mjs";
import { collect, failureOf, modes } from "../support/modes.js";
import { lacks, lacksRoot } from "../support/needs.mjs";

const auth = { user: "ann", password: "secret" };
const posting = { from: "Åsa <asa@example.test>", newsgroups: "local.test", subject: "Grüße", text: "é\n.\n..b\n" };

async function open(mode, options) {
  const news = await mode.pick(nntp.connect, nntp.connectSync)({ host: "127.0.0.1", ...options });
  onTestFinished(() => news.close());
  return news;
}

async function postAndRead(news) {
  expect((await news.listGroups()).map((group) => group.name)).toContain("local.test");
  const messageId = await news.post(posting);
  const newest = async () => (await news.goToGroup("local.test")) && (await news.overview()).at(-1);
  await expect.poll(newest).toMatchObject({ messageId, subject: posting.subject, from: posting.from });
  const { number } = (await collect(news.iterateOverview())).at(-1);
  const article = await news.article(number);
  expect([article.get("subject"), Buffer.from(article.body).toString()]).toEqual(["Grüße", "é\r\n.\r\n..b\r\n"]);
  expect((await news.head(messageId)).get("newsgroups")).toBe("local.test");
  expect(await news.body(number)).toEqual(article.body);
  expect(await news.stat(number)).toEqual({ number, messageId });
  expect(await news.next()).toBeUndefined();
  expect((await failureOf(() => news.goToGroup("no.such"))).code).toBe("NO_SUCH_GROUP");
  expect((await failureOf(() => news.article("<no@such>"))).code).toBe("NO_SUCH_ARTICLE");
}

describe.skipIf(lacks(`${INN_BIN}/innd`, "inn2") || lacksRoot("INN"))("INN", () => {
  let peer;
  beforeAll(async () => void (peer = await startInn()));
  afterAll(() => peer?.stop());

  test.each(modes)("STARTTLS, AUTHINFO, posting and reading, $name", async (mode) => {
    const news = await open(mode, { port: peer.port, startTls: true, tls: { ca: peer.cert }, auth });
    expect([news.tls?.version, news.isPostingAllowed, news.capabilities.has("OVER")]).toEqual(["TLSv1.3", true, true]);
    await postAndRead(news);
    expect(await news.describeGroups("local.*")).toEqual([{ name: "local.test", description: "For tests" }]);
    expect(await news.listNewGroups(new Date("2001-01-01"))).toMatchObject([{ name: "local.test", status: "y" }]);
    expect(Math.abs((await news.date()) - Date.now())).toBeLessThan(60_000);
    expect(Buffer.from((await news.command("LISTGROUP local.test")).block).toString()).toMatch(/^1\r\n/);
    expect(await news.previous()).toBeUndefined();
    expect((await failureOf(() => news.post("Subject: no more\n\nx"))).code).toBe("POST_REFUSED");
  });

  test.each(modes)("TLS from the start, guests and a wrong password, $name", async (mode) => {
    const secure = { port: peer.tlsPort, tls: { ca: peer.cert } };
    const guest = await open(mode, secure);
    expect([guest.isPostingAllowed, (await guest.listGroups("junk")).length]).toEqual([false, 1]);
    expect((await failureOf(() => guest.post(posting))).code).toBe("AUTH_REQUIRED");
    expect((await failureOf(() => open(mode, { ...secure, auth: { ...auth, password: "wrong" } }))).code).toBe(
      "AUTH_FAILED",
    );
    expect((await failureOf(() => open(mode, { ...secure, tls: true }))).message).toMatch(/certificate/);
  });
});

test.skipIf(lacks(SNNTPD, "sn") || lacks("socat", "socat")).each(modes)(
  "sn, without CAPABILITIES, $name",
  async (mode) => {
    const peer = await startSn();
    onTestFinished(peer.stop);
    const news = await open(mode, { port: peer.port });
    expect(news.capabilities).toBeUndefined();
    await postAndRead(news);
    expect((await failureOf(() => news.date())).code).toBe("UNSUPPORTED");
  },
);
