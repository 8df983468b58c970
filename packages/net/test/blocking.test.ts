import { connectSync, openUdpSync, serve } from "@pike/net";
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { createServer } from "node:http";
import { expect, onTestFinished, test } from "vitest";
import { runScript } from "../../../test/support/process.mjs";
import { inThread } from "../../../test/support/thread.mjs";
import { echo, recite, scriptedPeer } from "../../../test/support/scripted-peer.js";

const deadlock = expect.objectContaining({ code: "DEADLOCK", message: expect.stringContaining("this thread runs") });
const dial = ({ port }) => `import { connect, connectSync } from "@pike/net";
  const address = { host: "127.0.0.1", port: ${port} };`;

test("calling a server of this thread throws at once, whoever's server it is", async () => {
  const ours = await serve({}, () => {});
  const nodes = createServer().listen(0, "127.0.0.1");
  const udp = createSocket("udp4").bind(0, "127.0.0.1");
  await Promise.all([once(nodes, "listening"), once(udp, "listening")]);
  onTestFinished(() => Promise.all([ours.close(), nodes.close(), udp.close()]));
  expect(() => connectSync({ host: "127.0.0.1", port: ours.port })).toThrow(deadlock);
  expect(() => connectSync({ host: "localhost", port: nodes.address().port })).toThrow(deadlock);
  const sender = openUdpSync({ host: "127.0.0.1" });
  expect(() => sender.send("x", { host: "127.0.0.1", port: udp.address().port })).toThrow(deadlock);
  sender.close();
});

test("a call works inside a user's worker thread", async () => {
  const { address } = await scriptedPeer(recite, { text: "hi\n" });
  const user = await inThread((require, to) => ({ line: require("@pike/net").connectSync(to).readLine() }), address);
  await user.stop();
  expect(user.line).toBe("hi");
});

const hooks = "export const resolve = (specifier, context, next) => next(specifier, context)";
const loader = `import { register } from "node:module"; console.log("loader"); register("data:text/javascript,${hooks}")`;
const loaderUrl = `data:text/javascript,${encodeURIComponent(loader)}`;

test.each([
  ["--inspect", { nodeArgs: ["--inspect=127.0.0.1:0"] }, "hi\n"],
  ["an --import loader", { nodeArgs: ["--import", loaderUrl] }, "loader\nhi\n"],
  ["a loader in NODE_OPTIONS", { env: { NODE_OPTIONS: `--import=${loaderUrl}` } }, "loader\nhi\n"],
])("a call works under %s", async (_, options, output) => {
  const peer = await scriptedPeer(recite, { text: "hi\n" });
  expect((await runScript(`${dial(peer)} console.log(connectSync(address).readLine());`, options)).stdout).toBe(output);
});

test.each(["connectSync", "connect"])(
  "after %s, open sockets keep no script alive, and its last write arrives",
  async (name) => {
    const peer = await scriptedPeer((socket, { state }) => {
      socket.on("data", (bytes) => (state.length = (state.length ?? 0) + bytes.length));
    });
    const script = `${dial(peer)} await (await ${name}(address)).write(new Uint8Array(900_000));`;
    await runScript(script, { timeout: 20_000 });
    await expect.poll(peer.state).toEqual({ length: 900_000 });
  },
);

test("importing starts no thread", async () => {
  const script = `process.on("worker", () => console.log("started")); await import("@pike/net");`;
  expect((await runScript(script)).stdout).toBe("");
});

test("an error's stack reaches the caller", () => {
  function theCaller() {
    Error.stackTraceLimit = 50;
    connectSync({ path: "/no/such/socket" });
  }
  expect(theCaller).toThrow(expect.objectContaining({ code: "ENOENT", stack: expect.stringContaining("theCaller") }));
});

test("the worker's death fails even a call with no deadline, and the next call gets a new worker", async () => {
  const script = `${dial(await scriptedPeer(echo))}
    const started = new Promise((resolve) => process.once("worker", resolve));
    const socket = connectSync(address);
    (await started).terminate();
    try { socket.read({ timeout: Infinity }); } catch (error) { console.log(error.code); }
    const next = connectSync(address);
    next.writeLine("again");
    console.log(next.readLine());`;
  expect((await runScript(script)).stdout).toBe("WORKER_FAILED\nagain\n");
});
