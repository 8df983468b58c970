import { serve, staticFolder, withDigestAuth } from "@pike/http/server";
import { Context } from "@pike/ssl";
import { randomBytes } from "node:crypto";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { writeCertificate } from "../peers/launch.mjs";
import { lacks } from "../support/needs.mjs";
import { run, scratchFolder } from "../support/process.mjs";

const big = randomBytes(3_000_000);
const ALGORITHMS = ["MD5", "MD5-sess", "SHA-256", "SHA-256-sess"];
let folder, servers, plain, secure, certPath, bigPath;

beforeAll(async () => {
  folder = scratchFolder("http-server");
  const identity = await writeCertificate(folder.path);
  certPath = identity.certPath;
  writeFileSync((bigPath = join(folder.path, "big.bin")), big);
  const files = staticFolder(folder.path);
  const routes = {
    "/": (request) => ({ body: `${request.httpVersion} ${request.query.get("q")}` }),
    "/echo": async (request) => ({ body: await request.bytes() }),
    "/form": async (request) => ({ body: (await request.form()).get("a") }),
    async "/multipart"(request) {
      const { fields, files } = await request.multipart();
      return { json: [fields.get("a"), files[0].filename, big.equals(files[0].body)] };
    },
  };
  for (const algorithm of ALGORITHMS) {
    const options = { realm: "r", algorithms: [algorithm], getPassword: () => "secret" };
    routes[`/${algorithm}`] = withDigestAuth(options, (_, user) => ({ body: user }));
  }
  const handler = (request) => (routes[request.path] ?? files)(request);
  servers = [
    await serve({}, handler),
    await serve({ tls: new Context({ cert: identity.cert, key: identity.key }) }, handler),
  ];
  [plain, secure] = [`http://127.0.0.1:${servers[0].port}`, `https://127.0.0.1:${servers[1].port}`];
});

afterAll(async () => {
  await Promise.all(servers.map((server) => server.close()));
  folder.remove();
});

describe.skipIf(lacks("curl", "curl"))("curl", () => {
  test.each([
    ["--http1.0", false, "1.0"],
    ["--http2", false, "1.1"],
    ["--http2-prior-knowledge", false, "2"],
    ["--http1.1", true, "1.1"],
    ["--http2", true, "2"],
  ])("%s, TLS %s", async (flag, isSecure, version) => {
    const curl = (path, ...args) =>
      run("curl", ["-sSf", flag, "--cacert", certPath, ...args, (isSecure ? secure : plain) + path]);
    expect((await curl("/?q=%C3%A9")).stdout).toBe(`${version} é`);
    expect(big.equals((await curl("/big.bin")).bytes)).toBe(true);
    expect(big.subarray(5, 100_001).equals((await curl("/big.bin", "-r", "5-100000")).bytes)).toBe(true);
    expect((await curl("/big.bin", "-I")).stdout).toContain("content-length: 3000000");
    expect(big.equals((await curl("/echo", "-T", bigPath)).bytes)).toBe(true);
    expect((await curl("/multipart", "-F", "a=é", "-F", `f=@${bigPath}`)).stdout).toBe('["é","big.bin",true]');
  });

  test.each(ALGORITHMS)("Digest with %s", async (algorithm) => {
    expect((await run("curl", ["-sSf", "--digest", "-u", "u:secret", `${plain}/${algorithm}?a=1`])).stdout).toBe("u");
  });
});

describe.skipIf(lacks("nghttp", "nghttp2-client"))("nghttp2", () => {
  test("nghttp, with small windows, padding and CONTINUATION", async () => {
    const { bytes } = await run("nghttp", ["-w14", "-W16", "-b20", "--continuation", "-d", bigPath, `${secure}/echo`]);
    expect(big.equals(bytes)).toBe(true);
  });

  test("h2load", async () => {
    for (const args of [
      ["-m20", secure],
      ["-m20", plain],
      ["--h1", secure],
      ["--h1", "-m4", plain],
    ]) {
      expect((await run("h2load", ["-n1000", "-c5", ...args])).stdout).toContain("1000 2xx");
    }
  });
});

test.skipIf(lacks("pike", "pike8.0-core"))("Pike's own client", async () => {
  const program = `object session = Protocols.HTTP.Session();
    write("%s\\n", Protocols.HTTP.get_url_data("${plain}/", (["q": "a b&c"])));
    write("%s\\n", session->post_url_data("${plain}/form", (["a": "1+1=2"])));
    write("%s\\n", Protocols.HTTP.put_url("${plain}/echo", "put")->data());
    write("%d\\n", sizeof(session->get_url_data("${plain}/big.bin", ([]))));
    write("%d\\n", Protocols.HTTP.delete_url("${plain}/none")->status);
    write("%s\\n", Protocols.HTTP.get_url_data("${secure}/", (["q": "tls"])));`;
  expect((await run("pike", ["-e", program])).stdout).toMatch(/^1\.\d a b&c\n1\+1=2\nput\n3000000\n404\n1\.\d tls\n$/);
});
