import { MemoryStore, serve } from "@pike/imap";
import { ImapFlow } from "imapflow";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, beforeEach, expect, onTestFinished, test } from "vitest";
import { writeCertificate } from "../peers/launch.mjs";
import { lacks, lacksVectors, vectorPath } from "../support/needs.mjs";
import { run, scratchFolder } from "../support/process.mjs";

const HELLO = "From: ada@example.com\r\nSubject: hello\r\n\r\nFirst line\r\n";
let folder, certificate, store, server, errors;
const onAuth = ({ user, password }, { tls }) => (user === "u" && password === "secret" && tls ? store : undefined);

beforeEach(async () => {
  folder = scratchFolder("imap");
  certificate = await writeCertificate(folder.path);
  store = new MemoryStore();
  errors = [];
  const { cert, key } = certificate;
  server = await serve({ startTls: { cert, key }, onAuth, onError: (error) => errors.push(error) });
});

afterEach(async () => {
  await server.close();
  folder.remove();
  expect(errors).toEqual([]);
});

async function python(script) {
  const prelude = `import imaplib, json, ssl, sys
imap = imaplib.IMAP4("127.0.0.1", ${server.port})
imap.starttls(ssl.create_default_context(cafile=sys.argv[1]))
imap.login("u", "secret")
imap.select()
`;
  return JSON.parse((await run("python3", ["-c", `${prelude}${script}\nimap.logout()`, certificate.certPath])).stdout);
}

test.skipIf(lacks("curl", "curl"))(
  "curl appends, lists, searches and fetches, with STARTTLS and with TLS at once",
  async () => {
    const options = ["-sS", "--noproxy", "*", "--ssl-reqd", "--cacert", certificate.certPath, "-u", "u:secret"];
    const curl = async (url, ...args) => (await run("curl", [...options, url, ...args])).stdout;
    const url = `imap://127.0.0.1:${server.port}/`;
    writeFileSync(join(folder.path, "hello.eml"), HELLO);
    await curl(`${url}INBOX`, "-T", join(folder.path, "hello.eml"));
    expect(await curl(url)).toBe('* LIST (\\HasNoChildren) "/" "INBOX"\r\n');
    expect(await curl(`${url}INBOX?SUBJECT%20hello`)).toBe("* SEARCH 1\r\n");
    expect(await curl(`${url}INBOX;UID=1;SECTION=TEXT;PARTIAL=6.4`)).toBe("line");
    const secure = await serve({ tls: { cert: certificate.cert, key: certificate.key }, onAuth });
    expect(await curl(`imaps://127.0.0.1:${secure.port}/INBOX;UID=1`).finally(() => secure.close())).toBe(HELLO);
  },
);

test.skipIf(lacks("mbsync", "isync"))("mbsync carries mail, flags and deletions both ways", async () => {
  const near = join(folder.path, "near");
  mkdirSync(near);
  const config = `IMAPStore far|Host localhost|Port ${server.port}|User u|Pass secret|AuthMechs LOGIN|SSLType STARTTLS|CertificateFile ${certificate.certPath}||MaildirStore near|Path ${near}/|Inbox ${near}/INBOX|SubFolders Verbatim||Channel c|Far :far:|Near :near:|Patterns *|Create Both|Expunge Both|SyncState *|`;
  writeFileSync(join(folder.path, "rc"), config.replaceAll("|", "\n"));
  const sync = () => run("mbsync", ["-c", join(folder.path, "rc"), "-a"]);
  store.createMailbox("Work/2020");
  for (const mailbox of ["INBOX", "INBOX", "Work/2020"]) store.addMessage(mailbox, { raw: HELLO });
  await sync();
  expect(readdirSync(`${near}/Work/2020/new`)).toHaveLength(1);
  for (const name of readdirSync(`${near}/INBOX/new`)) {
    expect(readFileSync(`${near}/INBOX/new/${name}`, "utf8")).toContain("\nFirst line\n");
    renameSync(`${near}/INBOX/new/${name}`, `${near}/INBOX/cur/${name}${name.includes("U=1:") ? "T" : "FS"}`);
  }
  writeFileSync(`${near}/INBOX/new/1.local`, "Subject: pushed\n\nup\n");
  await sync();
  expect(store.listMessages("INBOX").map(({ uid, flags }) => [uid, ...flags.toSorted()])).toEqual([
    [2, "\\Flagged", "\\Seen"],
    [3],
  ]);
  expect(Buffer.from(store.readMessage("INBOX", 3)).toString()).toMatch(/^Subject: pushed\r\n.*up\r\n$/s);
});

test.skipIf(lacks("python3", "python3"))("imaplib goes through a mailbox's life", async () => {
  const answers = await python(`
steps = [imap.create("a"), imap.append("a", "\\\\Seen", 86400, b"Subject: x\\r\\n\\r\\ny"), imap.rename("a", "b"), imap.subscribe("b"),
  imap.lsub("b"), imap.select("b"), imap.uid("COPY", "1", "INBOX"), imap.store("1", "+FLAGS", "\\\\Deleted"), imap.search(None, "DELETED"),
  imap.fetch("1", "INTERNALDATE"), imap.expunge(), imap.close(), imap.delete("b"), imap.status("INBOX", "(MESSAGES UNSEEN)")]
print(json.dumps([f"{status} {(data[-1] or b'').decode()}" for status, data in steps]))`);
  expect(answers.filter((answer) => !answer.startsWith("OK"))).toEqual([]);
  expect([4, 5, 7, 8, 9, 10, 13].map((step) => answers[step].slice(3))).toEqual([
    '() "/" "b"',
    "1",
    "1 (UID 1 FLAGS (\\Seen \\Deleted))",
    "1",
    '1 (INTERNALDATE "02-Jan-1970 00:00:00 +0000")',
    "1",
    '"INBOX" (MESSAGES 1 UNSEEN 0)',
  ]);
});

test("ImapFlow hears of changes in IDLE, reads envelopes and moves mail", async () => {
  async function open() {
    const [auth, tls] = [{ user: "u", pass: "secret" }, { ca: certificate.cert }];
    const client = new ImapFlow({
      host: "127.0.0.1",
      port: server.port,
      auth,
      tls,
      logger: false,
      disableAutoIdle: true,
    });
    onTestFinished(() => client.close());
    await client.connect();
    await client.mailboxOpen("INBOX");
    return client;
  }
  const [idler, other] = await Promise.all([open(), open()]);
  const idling = idler.idle();
  const heard = async (event, act) => (await Promise.all([once(idler, event), act()]))[0][0];
  const raw = `From: "Lovelace, Ada" <ada@example.com>\nTo: Us: a@b.test, c@d.test;\nSubject: =?utf-8?q?=C3=A9?=\n\nHi\n`;
  expect(await heard("exists", () => store.addMessage("INBOX", { raw }))).toMatchObject({ count: 1 });
  expect(await heard("exists", () => other.append("INBOX", HELLO))).toMatchObject({ count: 2 });
  expect(await heard("flags", () => other.messageFlagsAdd("2", ["$Work"]))).toMatchObject({
    uid: 2,
    flags: new Set(["$Work"]),
  });
  await other.mailboxCreate("Entwürfe");
  expect(await heard("expunge", () => other.messageMove("2", "Entwürfe"))).toMatchObject({ seq: 2 });
  expect([idler.idling, store.listMessages("Entwürfe").length]).toEqual([true, 1]);

  const { envelope } = await idler.fetchOne("*", { envelope: true });
  await idling;
  expect(envelope).toMatchObject({ subject: "é", from: [{ name: "Lovelace, Ada", address: "ada@example.com" }] });
  expect(envelope.to.map(({ address }) => address).filter(Boolean)).toEqual(["a@b.test", "c@d.test"]);
  await Promise.all([idler.logout(), other.logout()]);
});

// Walks each BODYSTRUCTURE as a mail reader would, and fetches and decodes every leaf.
const WALK = String.raw`
import base64, quopri, re
def parse(data):
    stack = [[]]
    for item in data:
        text, literal = item if isinstance(item, tuple) else (item, None)
        for token in re.findall(r'"(?:[^"\\]|\\.)*"|[()]|[^ ()]+', text.decode("latin1")):
            if token == "(": stack.append([])
            elif token == ")": done = stack.pop(); stack[-1].append(done)
            else: stack[-1].append(literal.decode("latin1") if token[0] == "{" else token.strip('"'))
    return stack[0][1][-1]
def walk(number, part, path):
    if isinstance(part[0], list):
        count = next(i for i, item in enumerate(part) if isinstance(item, str))
        return {"type": "multipart/" + part[count], "parts": [walk(number, part[i], path + [str(i + 1)]) for i in range(count)]}
    if part[:2] == ["message", "rfc822"]:
        return {"type": "message/rfc822", "parts": [walk(number, part[8], path if isinstance(part[8][0], list) else path + ["1"])]}
    raw = imap.fetch(number, "BODY.PEEK[%s]" % ".".join(path or ["1"]))[1][0][1]
    assert len(raw) == int(part[6])
    decode = {"base64": base64.b64decode, "quoted-printable": quopri.decodestring}.get(part[5], bytes)
    return {"type": part[0] + "/" + part[1], "content": decode(raw).hex()}
numbers = imap.search(None, "ALL")[1][0].decode().split()
print(json.dumps([walk(n, parse(imap.fetch(n, "BODYSTRUCTURE")[1]), []) for n in numbers]))`;

test.skipIf(lacks("python3", "python3") || lacksVectors("mail"))(
  "public messages split as Python's email package splits them",
  async () => {
    const expected = JSON.parse(readFileSync(vectorPath("mail", "expected.json"), "utf8"));
    for (const name of Object.keys(expected))
      store.addMessage("INBOX", { raw: readFileSync(vectorPath("mail", name)) });
    const outline = ({
      type,
      parts,
      content,
      sha256 = createHash("sha256")
        .update(content ?? "", "hex")
        .digest("hex"),
    }) => (parts ? { type, parts: parts.map(outline) } : { type, sha256 });
    expect((await python(WALK)).map(outline)).toEqual(Object.values(expected).map(outline));
  },
);
