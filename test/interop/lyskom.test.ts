import { connect, connectSync, LysKomError } from "@pike/lyskom";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { CALLS, EVENTS, STRUCTURES } from "../../packages/lyskom/src/wire/table.js";
import { startLyskomd } from "../peers/lyskomd.mjs";
import { collect, failureOf, modes } from "../support/modes.js";
import { lacks, lacksRoot } from "../support/needs.mjs";

describe.skipIf(lacks("lyskomd", "lyskom-server") || lacks("ip", "iproute2") || lacksRoot("lyskomd"))("lyskomd", () => {
  let peer;
  let count = 0;
  beforeAll(async () => void (peer = await startLyskomd()));
  afterAll(() => peer?.stop());

  describe.each(modes)("$name", (mode) => {
    async function newcomer(options = {}) {
      const kom = await mode.pick(connect, connectSync)({ path: peer.path, ...options });
      onTestFinished(() => kom.close());
      const name = `Åsa ${++count}x Öberg`;
      const persNo = await kom.createPerson(name, "lösen");
      expect(await kom.login(`Å ${count}x`, "lösen")).toBe(persNo);
      return { kom, name, persNo };
    }
    async function forum(kom, type = {}) {
      const confNo = await kom.createConference(`Forum ${++count}`, { type });
      await kom.join(confNo, { priority: 7 });
      return confNo;
    }

    test("persons, conferences, memberships and refusals", async () => {
      const { kom, name, persNo } = await newcomer();
      expect(kom.version).toMatchObject({ protocolVersion: 11, serverSoftware: "lyskomd" });
      const person = await kom.getPerson(persNo);
      expect(person).toMatchObject({ name, privileges: { admin: false, changeName: true } });
      expect(Math.abs(person.lastLogin - Date.now())).toBeLessThan(60_000);
      const confNo = await forum(kom, { rdProt: true });
      expect(await kom.getConference(confNo)).toMatchObject({
        creator: persNo,
        noOfMembers: 1,
        type: { rdProt: true, secret: false },
      });
      expect(await kom.lookup(name, { only: "conferences" })).toEqual([]);
      expect(await kom.getMemberships()).toMatchObject([{ confNo: persNo }, { confNo, priority: 7 }]);
      await kom.leave(confNo);
      expect(await kom.getMemberships()).toHaveLength(1);
      const error = await failureOf(() => kom.getText(9999));
      expect(error).toBeInstanceOf(LysKomError);
      expect(error).toMatchObject({ code: "NO_SUCH_TEXT", peerCode: 14, status: 9999 });
      await kom.logout();
      expect(await failureOf(() => kom.login(persNo, "wrong"))).toMatchObject({ code: "INVALID_PASSWORD" });
      expect(await failureOf(() => kom.login("", "lösen"))).toMatchObject({ code: "AMBIGUOUS_NAME" });
      expect(kom.persNo).toBeUndefined();
    });

    test("texts and comments", async () => {
      const { kom, persNo } = await newcomer();
      const [news, talk] = [await forum(kom, { original: true }), await forum(kom, { allowAnonymous: true })];
      await kom.call("setSuperConf", { confNo: news, superConf: talk });
      const body = "3Habc }\n=1 \0 €😀\n";
      const textNo = await kom.createText({ subject: "Räksmörgås", body, to: [news], cc: [persNo] });
      const comment = await kom.createComment(textNo, { body: "Håller med" });
      const recipients = [
        { type: "to", confNo: news, localNo: 1 },
        { type: "cc", confNo: persNo, localNo: 1 },
      ];
      expect(await kom.getText(textNo)).toMatchObject({
        subject: "Räksmörgås",
        body,
        author: persNo,
        recipients,
        comments: [comment],
      });
      expect(await kom.getText(comment)).toMatchObject({
        subject: "Räksmörgås",
        contentType: "text/x-kom-basic;charset=iso-8859-1",
        commentTo: [textNo],
        recipients: [{ confNo: talk }],
      });
      const anonymous = await kom.createText({ subject: "", body: "", to: [talk], anonymous: true });
      expect((await kom.getText(anonymous)).author).toBe(0);
      const empty = await kom.call("createText", { text: "", miscInfo: [], auxItems: [] });
      expect(await kom.getText(empty)).toMatchObject({ subject: "", body: "" });
    });

    test("unread texts, over more than one page", async () => {
      const { kom } = await newcomer();
      const confNo = await forum(kom);
      const unread = async () => (await collect(kom.unreadTexts(confNo))).map(({ textNo }) => textNo);
      expect(await unread()).toEqual([]);
      const other = await kom.createConference(`Not joined ${++count}`);
      const texts = await Promise.all(
        Array.from({ length: 260 }, () => kom.createText({ subject: "s", body: "", to: [other, confNo] })),
      );
      for (const index of [0, 1, 100, 259]) await kom.markAsRead(texts[index]);
      await kom.call("deleteText", { textNo: texts[50] });
      expect(await unread()).toEqual(texts.filter((_, index) => ![0, 1, 50, 100, 259].includes(index)));
      expect(await kom.getUnreadConferences()).toEqual([confNo]);
      await kom.call("setUnread", { confNo, noOfUnread: 0 });
      expect(await unread()).toEqual([]);
    });

    test("messages, letters and other events", async () => {
      const ann = await newcomer({ events: ["sendMessage", "newText", "newName", "iAmOn"] });
      const bob = await newcomer();
      await bob.kom.sendMessage(ann.persNo, "Hej\ndå");
      const textNo = await bob.kom.createText({ subject: "Brev", body: "", to: [ann.persNo] });
      await bob.kom.call("changeWhatIAmDoing", { whatAmIDoing: "Fikar" });
      await bob.kom.call("changeName", { confNo: bob.persNo, newName: `Bob ${count}` });
      const events = [];
      for await (const event of ann.kom.events({ timeout: 10_000 }))
        if (events.push(event) && event.type === "newName") break;
      expect(events).toMatchObject([
        { type: "sendMessage", sender: bob.persNo, recipient: ann.persNo, message: "Hej\ndå" },
        { type: "newText", textNo, textStat: { author: bob.persNo } },
        { type: "iAmOn", persNo: bob.persNo, whatAmIDoing: "Fikar" },
        { type: "newName", oldName: bob.name },
      ]);
      const answer = await ann.kom.getText(await ann.kom.createComment(textNo, { body: "Tack" }));
      expect(answer.recipients.map(({ confNo }) => confNo)).toEqual([ann.persNo, bob.persNo]);
    });

    test("the results that no method of the session uses", async () => {
      const { kom, persNo } = await newcomer({ user: "asa%example" });
      const textNo = await kom.createText({ subject: "s", body: "", to: [persNo] });
      await kom.call("markText", { textNo, markType: 9 });
      const sessionNo = await kom.call("whoAmI", {});
      const { what, when } = await kom.call("getStatsDescription", {});
      const everyone = { wantVisible: true, wantInvisible: true, activeLast: 0 };
      for (const [name, args, expected] of [
        ["getMarks", {}, [{ textNo, markType: 9 }]],
        ["getLastText", { before: new Date(Date.now() + 60_000) }, textNo],
        ["getInfo", {}, expect.objectContaining({ confPresConf: 1 })],
        ["getMembers", { confNo: persNo, first: 0, noOfMembers: 9 }, [expect.objectContaining({ persNo })]],
        ["getStaticSessionInfo", { sessionNo }, expect.objectContaining({ username: "asa%example" })],
        ["getBoottimeInfo", {}, expect.objectContaining({ dbStatus: "clean" })],
        ["getScheduling", { sessionNo }, expect.objectContaining({ priority: 0 })],
        ["getStats", { what: what[0] }, when.map(() => expect.objectContaining({ average: expect.any(Number) }))],
        ["whoIsOnDynamic", everyone, expect.arrayContaining([expect.objectContaining({ sessionNo, persNo })])],
        ["queryAsync", {}, [12]],
      ])
        expect(await kom.call(name, args), name).toEqual(expected);
    });
  });

  test("every call is understood, and its result and events can be read", async () => {
    const kom = await connect({ path: peer.path, events: Object.keys(EVENTS) });
    const persNo = await kom.login(await kom.createPerson("Sweeper", "pw"), "pw");
    const confNo = await kom.createConference("Swept");
    await kom.join(confNo);
    const write = () => kom.createText({ subject: "s", body: "b", to: [confNo] });
    const [textNo, other, sessionNo] = [await write(), await write(), await kom.call("whoAmI", {})];
    const byName = {
      ...{ persNo, confNo, textNo, sessionNo, author: persNo, recipient: persNo, supervisor: persNo },
      ...{ userArea: other, commentTo: other, footnoteTo: other, first: 0, what: "clients" },
      add: [{ tag: 10_001, flags: {}, inheritLimit: 0, data: "x" }],
      requestList: Object.values(EVENTS).map(([number]) => number),
    };
    const byShape = { bool: true, secret: "pw", bytes: "text", time: new Date(), infoType: "ccRecipient" };
    function valueFor(shape) {
      if (shape.endsWith("[]")) return [];
      return shape in STRUCTURES ? {} : shape === "string" ? `Made up ${++count}` : (byShape[shape] ?? 1);
    }
    const last = ["subRecipient", "subMember", "deleteText", "deleteConf", "logout", "disconnect"];
    const refused = [];
    for (const name of [...Object.keys(CALLS).filter((each) => !last.includes(each)), ...last]) {
      const args = Object.entries(CALLS[name][1]).map(([field, shape]) => [field, byName[field] ?? valueFor(shape)]);
      await kom.call(name, Object.fromEntries(args)).catch((error) => {
        if (!(error instanceof LysKomError)) throw error;
        if (error.code !== "PERMISSION_DENIED") refused.push(name);
      });
    }
    expect(refused).toEqual(["findPreviousTextNo", "findPreviousConfNo", "setScheduling"]);
    const unseen = new Set(Object.keys(EVENTS));
    await failureOf(async () => {
      for await (const { type } of kom.events()) unseen.delete(type);
    });
    expect(["syncDb", "rejectedConnection", "deletedText"]).toEqual(expect.arrayContaining([...unseen]));
  });
});
