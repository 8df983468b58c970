import { getUrlSync } from "@pike/http";
import { serve } from "@pike/http/server";
import { gzipSync } from "node:zlib";
import { expect, onTestFinished, test } from "vitest";
import { bundle } from "../support/bundle.mjs";
import { run, runScript } from "../support/process.mjs";
import { inThread } from "../support/thread.mjs";
import { rawServer, reply } from "../../packages/http/test/support.js";

const script = (url) => `import { getUrlSync } from "@pike/http"; console.log(getUrlSync("${url}").text());`;

test("calling a server of this thread throws at once", async () => {
  const server = await serve({}, () => ({ body: "hello" }));
  onTestFinished(() => server.close());
  expect(() => getUrlSync(`http://127.0.0.1:${server.port}/`)).toThrow(expect.objectContaining({ code: "DEADLOCK" }));
});

test("a call works in a user's worker thread", async () => {
  const { url } = await rawServer(reply(200, "", "hi"));
  const user = await inThread((require, url) => ({ text: require("@pike/http").getUrlSync(url).text() }), url);
  await user.stop();
  expect(user.text).toBe("hi");
});

const hooks = "export const resolve = (specifier, context, next) => next(specifier, context)";
const loader = `import { register } from "node:module"; register("data:text/javascript,${hooks}")`;

// It needs a cookie jar, a decompressor and a charset, which all load on first use.
const DEMANDING = reply(
  200,
  "Set-Cookie: a=b\r\nContent-Encoding: gzip\r\nContent-Type: text/plain; charset=latin1",
  gzipSync(Uint8Array.of(0x80)).toString("latin1"),
);

test.each([[[]], [["--inspect=127.0.0.1:0"]], [["--import", `data:text/javascript,${encodeURIComponent(loader)}`]]])(
  "a script exits by itself with its connection open, given %j",
  async (nodeArgs) => {
    const { url } = await rawServer(DEMANDING);
    expect((await runScript(script(url), { nodeArgs, timeout: 20_000 })).stdout).toBe("€\n");
  },
);

test.each(["esm", "cjs"])("a minified %s bundle needs no other file", async (format) => {
  const { url } = await rawServer(DEMANDING);
  const contents = `import { createSessionSync, filenameToType } from "@pike/http";
    const session = createSessionSync();
    console.log(session.getUrl("${url}").text(), session.cookies.get("${url}"), filenameToType("a.png"));`;
  const outfile = await bundle(contents, format);
  expect(await run(process.execPath, [outfile])).toMatchObject({ stdout: "€ a=b image/png\n", stderr: "" });
});

test("a trace masks credentials", async () => {
  const { url } = await rawServer(reply(200, "Set-Cookie: id=secret"));
  const { stderr } = await runScript(script(url.replace("//", "//u:secret@")), { env: { NODE_DEBUG: "pike:http" } });
  expect(stderr).toContain("Authorization: ***");
  expect(stderr).not.toMatch(/secret|dTpz/);
});
