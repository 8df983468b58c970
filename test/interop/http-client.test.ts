import { createSession, createSessionSync } from "@pike/http";
import { connect, connectSync } from "@pike/http2";
import { randomBytes } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { startApache } from "../peers/apache.mjs";
import { startNghttpd } from "../peers/nghttpd.mjs";
import { startNginx } from "../peers/nginx.mjs";
import { startTinyproxy } from "../peers/tinyproxy.mjs";
import { collect, failureOf, modes } from "../support/modes.js";
import { lacks } from "../support/needs.mjs";
import { scratchFolder } from "../support/process.mjs";

const text = "a line of text\n".repeat(5000);
const big = randomBytes(5_000_000);
const files = { "a.txt": text, "big.bin": big, é: "accent" };
const isBig = (bytes) => big.equals(bytes);

function open(mode, options) {
  const session = mode.pick(createSession, createSessionSync)(options);
  onTestFinished(() => session.close());
  return session;
}

function use(start) {
  const peer = {};
  beforeAll(async () => void Object.assign(peer, await start()));
  afterAll(() => peer.stop());
  return peer;
}

describe.skipIf(lacks("nginx", "nginx-light"))("nginx", () => {
  const config = `client_max_body_size 20m; absolute_redirect off; add_header X-Connection $connection always;
    location /dav/ { dav_methods PUT DELETE; create_full_put_path on; }
    location /small/ { dav_methods PUT; client_max_body_size 1k; }
    location /brief { keepalive_requests 7; return 200 brief; }
    location /moved { return 302 /é; }`;
  const nginx = use(() => startNginx({ files, config }));
  const routes = [
    ["HTTP/1.1", "1.1", () => ({ baseUrl: `http://127.0.0.1:${nginx.port}` })],
    ["HTTP/1.1 over TLS", "1.1", () => ({ baseUrl: `https://localhost:${nginx.tlsPort}`, httpVersion: "1.1" })],
    ["HTTP/2 by ALPN", "2", () => ({ baseUrl: `https://localhost:${nginx.tlsPort}` })],
    ["HTTP/2 by prior knowledge", "2", () => ({ baseUrl: `http://127.0.0.1:${nginx.h2cPort}`, httpVersion: "2" })],
  ];

  describe.each(modes)("$name", (mode) => {
    describe.each(routes)("%s", (_, httpVersion, route) => {
      const session = () => open(mode, { ...route(), tls: { ca: nginx.cert } });

      test("gzip, a large body, HEAD, 404 and a redirect share one connection", async () => {
        const http = session();
        const responses = [];
        for (const line of ["GET /a.txt", "GET /big.bin", "HEAD /a.txt", "GET /none", "GET /moved"]) {
          responses.push(await http.request(...line.split(" ")));
        }
        expect(responses.map(({ status }) => status)).toEqual([200, 200, 200, 404, 200]);
        expect(responses[0].httpVersion).toBe(httpVersion);
        expect(responses[0].headers.get("Content-Encoding")).toBe("gzip");
        expect(responses[0].text()).toBe(text);
        expect(isBig(responses[1].body)).toBe(true);
        expect(responses[4].text()).toBe("accent");
        expect(new Set(responses.map(({ headers }) => headers.get("x-connection"))).size).toBe(1);
      });

      test("uploads bytes, a file and an iterable, and hears an early refusal", async () => {
        const http = session();
        const bodies = [
          { body: big },
          { file: join(nginx.www, "big.bin") },
          { body: [big.subarray(0, 9), big.subarray(9)] },
        ];
        for (const body of bodies) {
          expect((await http.putUrl("/dav/up", body)).status).toBe(201);
          expect(isBig(Buffer.concat(await collect((await http.openUrl("/dav/up")).body)))).toBe(true);
          expect((await http.deleteUrl("/dav/up")).status).toBe(204);
        }
        expect((await http.putUrl("/small/up", { body: big })).status).toBe(413);
        expect((await http.putUrl("/dav/up", { body: "x", headers: { Expect: "100-continue" } })).status).toBe(201);
        await http.deleteUrlData("/dav/up");
      });

      test("goes on when the server ends its connections", async () => {
        const http = session();
        const responses = await Promise.all(Array.from({ length: 150 }, () => http.postUrl("/brief")));
        expect(responses.filter((response) => response.text() === "brief")).toHaveLength(150);
      });

      test("resumes a download", async () => {
        const folder = scratchFolder("download");
        onTestFinished(folder.remove);
        const path = join(folder.path, "big.bin");
        writeFileSync(path, big.subarray(0, 1000));
        for (const resumedFrom of [1000, big.length]) {
          const download = await session().downloadUrl("/big.bin", path, { resume: true });
          expect(download).toMatchObject({ resumedFrom, size: big.length });
          expect(isBig(readFileSync(path))).toBe(true);
        }
      });
    });
  });

  describe.skipIf(lacks("apache2", "apache2-bin"))("through Apache, which asks for Digest", () => {
    const apache = use(() => startApache({ connectPorts: [nginx.tlsPort] }));

    test.each(modes)("relayed and in a tunnel, $name", async (mode) => {
      const via = (password) => ({ url: `http://127.0.0.1:${apache.port}`, auth: { user: "u", password } });
      const http = open(mode, { tls: { ca: nginx.cert }, proxy: via("secret") });
      const [plain, secure] = [`http://127.0.0.1:${nginx.port}/a.txt?q`, `https://127.0.0.1:${nginx.tlsPort}/a.txt`];
      for (const url of [plain, plain, secure]) expect((await http.getUrl(url)).text()).toBe(text);
      expect((await http.getUrl(plain, { proxy: via("wrong") })).status).toBe(407);
      expect((await failureOf(() => http.getUrl(secure, { proxy: via("wrong") }))).peerCode).toBe(407);
    });
  });

  describe.skipIf(lacks("tinyproxy", "tinyproxy-bin")).each(modes)("through tinyproxy, $name", (mode) => {
    const tinyproxy = use(() => startTinyproxy({ connectPorts: [nginx.tlsPort, nginx.h2cPort] }));
    const proxy = (user = "u:secret@") => `http://${user}127.0.0.1:${tinyproxy.port}`;

    test.each(routes)("%s", async (_, httpVersion, route) => {
      const response = await open(mode, { ...route(), tls: { ca: nginx.cert }, proxy: proxy() }).getUrl("/a.txt");
      expect([response.text(), response.httpVersion]).toEqual([text, httpVersion]);
    });

    test("without credentials, a relayed request gets 407 and a tunnel an error", async () => {
      const http = open(mode, { proxy: proxy("") });
      expect((await http.getUrl(`http://127.0.0.1:${nginx.port}/a.txt`)).status).toBe(407);
      const error = await failureOf(() => http.getUrl(`https://localhost:${nginx.tlsPort}/a.txt`));
      expect(error).toMatchObject({ code: "PROXY_REFUSED", peerCode: 407 });
    });

    test.each([(name) => name, (name) => name.toUpperCase()])("the environment is honoured, case %#", async (spell) => {
      onTestFinished(() => void vi.unstubAllEnvs());
      const http = open(mode, { tls: { ca: nginx.cert } });
      const via = async (options) =>
        (await http.getUrl(`http://127.0.0.1:${nginx.port}/é`, options)).headers.get("via");
      const secure = () => http.getUrl(`https://localhost:${nginx.tlsPort}/é`);
      vi.stubEnv(spell("http_proxy"), proxy());
      expect(await via()).toContain("tinyproxy");
      expect(await via({ proxy: false })).toBeUndefined();
      expect((await secure()).status).toBe(200);
      vi.stubEnv(spell("https_proxy"), proxy(""));
      expect((await failureOf(secure)).code).toBe("PROXY_REFUSED");
      vi.stubEnv(spell("no_proxy"), "example.test, 127.0.0.0/8,.LOCALHOST");
      expect(await via()).toBeUndefined();
      expect((await secure()).status).toBe(200);
      vi.stubEnv(spell("no_proxy"), "127.0.0.1:1,127.0.1.0/24,host");
      expect(await via()).toContain("tinyproxy");
      expect((await failureOf(secure)).code).toBe("PROXY_REFUSED");
    });
  });
});

describe.skipIf(lacks("apache2", "apache2-bin"))("Apache with Digest", () => {
  const apache = use(() => startApache({ files }));

  test.each(modes)("$name", async (mode) => {
    const url = `http://127.0.0.1:${apache.port}/a.txt?q="1"`;
    for (const scheme of [undefined, "digest"]) {
      const http = open(mode, { auth: { user: "u", password: "secret", scheme } });
      for (let i = 0; i < 3; i++) expect((await http.getUrl(url)).text()).toBe(text);
      expect((await http.postUrl(url, { form: { a: 1 } })).status).toBe(200);
      expect((await http.getUrl(url, { auth: { user: "u", password: "wrong" } })).status).toBe(401);
    }
    expect((await open(mode).getUrl(url.replace("//", "//u:secret@"))).status).toBe(200);
  });
});

describe.skipIf(lacks("nghttpd", "nghttp2-server"))("nghttpd", () => {
  // Small windows, padding, few streams and no header table: all that a default server leaves untried.
  const args = ["--echo-upload", "-w12", "-W16", "-b30", "-m5", "-c0", "--trailer=x-sum: 7"];
  const nghttpd = use(() => startNghttpd({ files, args }));
  const plain = use(() => startNghttpd({ files, tls: false }));

  describe.each(modes)("$name", (mode) => {
    test("@pike/http: many streams, flow control both ways, and trailers", async () => {
      const http = open(mode, { baseUrl: `https://localhost:${nghttpd.port}`, tls: { ca: nghttpd.cert } });
      const responses = await Promise.all(Array.from({ length: 30 }, () => http.getUrl("/a.txt")));
      expect(responses.map((response) => response.text() === text)).toEqual(Array(30).fill(true));
      expect(responses[0].trailers.get("x-sum")).toBe("7");
      expect((await http.postUrl("/", { body: text })).text()).toBe(text);
      expect(isBig(await http.getUrlData("/big.bin"))).toBe(true);
    });

    test("@pike/http2: settings, PING, CONTINUATION, interleaved streams and RST_STREAM", async () => {
      const address = { host: "127.0.0.1", port: nghttpd.port, tls: { ca: nghttpd.cert }, windowBytes: 65_535 };
      const connection = await mode.pick(connect, connectSync)(address);
      expect(connection.peerSettings).toMatchObject({ maxConcurrentStreams: 5, initialWindowSize: 4095 });
      expect(await connection.ping()).toBeGreaterThan(0);
      const headers = { "x-long": randomBytes(20_000).toString("hex") };
      expect((await connection.request("GET", "/a.txt", { headers })).trailers[0].slice(0, 2)).toEqual(["x-sum", "7"]);
      const streams = [];
      for (let i = 0; i < 3; i++) await streams[streams.push(await connection.open("GET", "/big.bin")) - 1].end();
      await streams[1].response();
      streams[1].close();
      expect(isBig(Buffer.concat(await collect(streams[2].chunks())))).toBe(true);
      expect(isBig(Buffer.concat(await collect(streams[0].chunks())))).toBe(true);
      await connection.close();
      expect(connection.isOpen).toBe(false);
    });

    test("@pike/http2 in cleartext", async () => {
      const connection = await mode.pick(connect, connectSync)({ host: "127.0.0.1", port: plain.port });
      expect(isBig((await connection.request("GET", "/big.bin")).body)).toBe(true);
      await connection.close();
    });
  });
});
