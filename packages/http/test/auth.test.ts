import { parseAuthHeader } from "@pike/http";
import { serve, withBasicAuth, withBearerAuth, withDigestAuth } from "@pike/http/server";
import { createHash } from "node:crypto";
import { expect, onTestFinished, test, vi } from "vitest";
import { modes } from "../../../test/support/modes.js";
import { open, rawServer, reply, threadServer } from "./support.js";

const auth = { user: "Jäs", password: "sé:cret" };
const getPassword = (user) => (user === auth.user ? auth.password : undefined);
const greet = (request, user) => ({ json: { user, credentials: request.headers.get("authorization") } });

async function start(handler) {
  const statuses = [];
  const server = await serve({ onLog: ({ status }) => statuses.push(status) }, handler);
  onTestFinished(() => server.close());
  return { statuses, http: open(modes[0], { baseUrl: `http://127.0.0.1:${server.port}` }) };
}

test.each(modes)("Digest with each algorithm, $name", async (mode) => {
  const algorithms = ["MD5", "SHA-256", "SHA-512-256"].flatMap((name) => [name, `${name}-sess`]);
  const makeHandler = ({ withDigestAuth }, { algorithms, auth }) => {
    const greet = async (request, user) => ({ json: [user, await request.text()] });
    const guard = (name) =>
      withDigestAuth({ realm: 'é"', algorithms: [name], getPassword: () => auth.password }, greet);
    const guards = algorithms.map(guard);
    return (request) => guards[request.path.slice(1)](request);
  };
  const http = open(mode, { baseUrl: (await threadServer(makeHandler, {}, { algorithms, auth })).url, auth });
  for (const i of algorithms.keys()) {
    expect((await http.postUrl(`/${i}?q`, { body: "b" })).json()).toEqual([auth.user, "b"]);
    expect((await http.getUrl(`/${i}`, { auth: { ...auth, password: "wrong" } })).status).toBe(401);
  }
});

test.each([
  ["SHA-256-sess", 1],
  ["SHA-256", 2],
])("two requests under one %s nonce have %d cnonces", async (algorithm, count) => {
  const { http } = await start(withDigestAuth({ realm: "r", algorithms: [algorithm], getPassword }, greet));
  const ask = async () => parseAuthHeader((await http.getUrl("/", { auth })).json().credentials)[0].params;
  const answers = [await ask(), await ask()];
  expect(answers.map(({ nc }) => nc)).toEqual(["00000001", "00000002"]);
  expect(new Set(answers.map(({ cnonce }) => cnonce)).size).toBe(count);
});

test("Basic and Bearer", async () => {
  const guards = [
    withBasicAuth({ realm: "r", getPassword }, greet),
    withBasicAuth({ realm: "r", onAuth: async ({ user, password }) => password === getPassword(user) }, greet),
    withBearerAuth({ realm: "r", tokens: { [auth.user]: "t" } }, greet),
    withBearerAuth({ realm: "r", onAuth: ({ token }) => token === "t" && auth.user }, greet),
  ];
  const { http } = await start((request) => guards[request.path.slice(1)](request));
  for (const i of guards.keys()) {
    expect((await http.getUrl(`/${i}`, { auth: i < 2 ? auth : { token: "t" } })).json().user).toBe(auth.user);
    for (const wrong of [undefined, { token: "u" }, { user: "nobody", password: "" }, { ...auth, password: "x" }]) {
      const response = await http.getUrl(`/${i}`, { auth: wrong });
      expect([response.status, response.headers.get("www-authenticate")]).toEqual([
        401,
        expect.stringContaining('realm="r"'),
      ]);
    }
  }
});

test("a nonce serves many requests, none of them twice, until it expires", async () => {
  const getHashedPassword = (user) => createHash("sha256").update(`${user}:r:${auth.password}`).digest("hex");
  const { http, statuses } = await start(withDigestAuth({ realm: "r", getHashedPassword }, greet));
  const { credentials } = (await http.getUrl("/", { auth })).json();
  await Promise.all(Array.from({ length: 20 }, () => http.getUrlData("/", { auth })));
  await expect.poll(() => statuses).toEqual([401, ...Array(21).fill(200)]);
  for (const path of ["/", "/other"]) {
    expect((await http.getUrl(path, { headers: { authorization: credentials } })).status).toBe(401);
  }
  vi.useFakeTimers({ now: Date.now() + 301_000, toFake: ["Date"] });
  onTestFinished(() => void vi.useRealTimers());
  await http.getUrlData("/", { auth });
  await expect.poll(() => statuses.slice(24)).toEqual([401, 200]);
});

test("instances with one key take each other's nonces, and a shared store stops replays between them", async () => {
  const claimed = new Set();
  const claimNonce = async (id) => !claimed.has(id) && Boolean(claimed.add(id));
  const guards = ["a", "a", "b"].map((key) =>
    withDigestAuth({ realm: "r", getPassword, key: key.repeat(16), claimNonce }, greet),
  );
  const { http, statuses } = await start((request) => guards[request.headers.get("x-instance")](request));
  const ask = (instance, options) =>
    http.getUrl("/", { ...options, headers: { ...options.headers, "x-instance": instance } });
  const { credentials } = (await ask(0, { auth })).json();
  await ask(1, { auth });
  await ask(1, { headers: { authorization: credentials } });
  await ask(2, { auth });
  await expect.poll(() => statuses).toEqual([401, 200, 200, 401, 401, 200]);
});

test("a nonce that had to be forgotten cannot be replayed", async () => {
  const { http } = await start(withDigestAuth({ realm: "r", getPassword: () => "p", maxNonces: 1 }, greet));
  const { credentials } = (await http.getUrl("/", { auth: { user: "a", password: "p" } })).json();
  await http.getUrlData("/", { auth: { user: "b", password: "p" } });
  expect((await http.getUrl("/", { headers: { authorization: credentials } })).status).toBe(401);
});

test.each(modes)(
  "a challenge for auth-int and a hashed name is answered as RFC 7616 §3.4 says, $name",
  async (mode) => {
    const challenge =
      'WWW-Authenticate: Digest realm="r", nonce="n", qop="auth-int", algorithm=SHA-256, userhash=true\r\n';
    const server = await rawServer(reply(401, challenge), reply(200));
    await open(mode).postUrl(`${server.url}/p`, { body: "text", auth: { user: "u", password: "w", scheme: "digest" } });
    const { params } = parseAuthHeader(/^Authorization: (.*)/im.exec((await server.state()).requests[1])[1])[0];
    const hash = (...parts) => createHash("sha256").update(parts.join(":")).digest("hex");
    const response = hash(hash("u:r:w"), "n:00000001", params.cnonce, "auth-int", hash("POST:/p", hash("text")));
    expect(params).toMatchObject({ username: hash("u:r"), userhash: "true", response });
  },
);
