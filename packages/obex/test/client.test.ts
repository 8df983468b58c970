import { toBytes, toHex, toText } from "@pike/buffer";
import * as net from "@pike/net";
import { connect, connectSync, FOLDER_BROWSING, Opcode } from "@pike/obex";
import { once } from "node:events";
import { connect as connectNode } from "node:net";
import { Duplex, Readable } from "node:stream";
import { describe, expect, onTestFinished, test } from "vitest";
import { collect, failureOf, modes } from "../../../test/support/modes.js";
import { scriptedPeer } from "../../../test/support/scripted-peer.js";

const HELLO = "a0000c100000ffcb00000007"; // Packets of 255 bytes, and the connection id 7.
const [OK, MORE, ID] = ["a00003", "900003", "cb00000007"];
const ABORT = `ff0008${ID}`;

/** Answers each packet with the next of `replies`, and then with Success. An empty reply is silence. */
function script(socket, { state, data }) {
  let input = Buffer.alloc(0);
  let modem = data.modem;
  state.heard = [];
  socket.on("end", () => socket.end());
  socket.on("data", (chunk) => {
    input = Buffer.concat([input, chunk]);
    if (modem) {
      if (!/AT.*\r/.test(input)) return;
      state.command = String(input);
      socket.write(input + modem);
      [modem, input] = [undefined, Buffer.alloc(0)];
    }
    if (input.length < 3 || input.length < input.readUint16BE(1)) return;
    socket.write(data.replies[state.heard.push(input.toString("hex")) - 1] ?? "a00003", "hex");
    input = Buffer.alloc(0);
  });
}

async function start(open, replies, options = {}) {
  const peer = await scriptedPeer(script, { replies: [HELLO, ...replies] });
  const client = await open({ ...peer.address, ...options });
  onTestFinished(() => client.close());
  return { client, peer, heard: async (from = 1) => (await peer.state()).heard.slice(from) };
}

describe.each(modes)("$name", (mode) => {
  const open = mode.pick(connect, connectSync);

  test("connects, puts, deletes, walks a path and says goodbye", async () => {
    const { client, heard } = await start(open, [], { target: FOLDER_BROWSING });
    expect([client.maxPacketBytes, client.headers]).toEqual([255, { connectionId: 7 }]);
    expect(await client.put("a", "hi")).toEqual({ status: 200, headers: {} });
    await client.put("a", "");
    await client.delete("a");
    await client.setPath("/a/../");
    await client.setPath("b", { create: true });
    await client.close();
    expect(await heard(0)).toEqual([
      "80001a1000ffff460013f9ec7bc4953c11d2984e525400dc9e09",
      `820019${ID}01000700610000c3000000024900056869`,
      `820017${ID}01000700610000c300000000490003`,
      `82000f${ID}01000700610000`,
      `85000d0200${ID}010003`,
      `8500110200${ID}01000700610000`,
      `85000a0300${ID}`,
      `8500110000${ID}01000700620000`,
      `810008${ID}`,
    ]);
    expect(await failureOf(() => client.get("a"))).toMatchObject({ code: "CLOSED" });
  });

  test("fills packets from a source that reuses its buffer, after headers that need two", async () => {
    const { client, heard } = await start(open, [MORE, MORE, MORE]);
    function* source() {
      const buffer = new Uint8Array(100);
      for (let i = 1; i <= 3; i++) yield buffer.fill(i);
    }
    await client.put({ name: "n".repeat(100), description: "d".repeat(123) }, source());
    expect(await heard()).toEqual([
      `0200d5${ID}0100cd${"006e".repeat(100)}0000`,
      `0200fe0500fb${"0064".repeat(123)}0000`,
      `0200ff4800fc${"01".repeat(100)}${"02".repeat(100)}${"03".repeat(49)}`,
      `820039490036${"03".repeat(51)}`,
    ]);
  });

  test("gets a body of many packets, whole and in chunks", async () => {
    const replies = ["900008c300000003", "90000b4800046148000462", "a0000749000463"];
    const { client, heard } = await start(open, [...replies, ...replies]);
    expect(await client.get({ type: "x" })).toEqual({ status: 200, headers: { length: 3 }, body: toBytes("abc") });
    expect(await heard()).toEqual([`83000d${ID}4200057800`, "830003", "830003"]);
    expect((await collect(client.getChunks("a"))).map((chunk) => toText(chunk))).toEqual(["ab", "c"]);
  });

  test("stays in step after each kind of failure", async () => {
    const replies = ["c3000c050009006e006f0000", "d10004ff", OK, "a0000cc30000000249000461", "900008c300000009", OK];
    const { client, heard } = await start(open, [...replies, MORE, OK, "90000b4c00080102030405"], {
      maxHeaderBytes: 7,
    });
    const fails = async (call, expected) => expect(await failureOf(call)).toMatchObject(expected);
    await fails(() => client.get("a"), { code: "REFUSED", peerCode: 403, peerText: "no" });
    await fails(() => client.setPath("a"), { peerCode: 501, peerText: "Not Implemented" });
    await fails(() => client.put("a", new Uint8Array(300)), { code: "UNEXPECTED_RESPONSE" });
    await fails(() => client.get("a"), { code: "INCOMPLETE_BODY" });
    await fails(() => client.get("a", { maxBodyBytes: 8 }), { limit: "maxBodyBytes" });
    await fails(() => client.put({ length: 301 }, [new Uint8Array(300)]), { name: "RangeError" });
    await fails(() => client.get("a"), { limit: "maxHeaderBytes" });
    await fails(() => client.put("n".repeat(200), ""), { name: "RangeError" });
    await fails(() => client.put("a", undefined), { name: "TypeError" });
    await fails(() => client.setPath("a/b\0"), { name: "TypeError" });
    expect((await client.put("a", "")).status).toBe(200);
    expect((await heard()).map((packet) => packet.slice(0, 2)).join(" ")).toBe("83 85 02 83 83 ff 02 ff 83 ff 82");
  });

  test("aborts a download when its loop is left, or on request", async () => {
    const piece = "90000748000461";
    const { client, heard } = await start(open, [piece, OK, piece, OK, piece, "d00003"]);
    for await (const chunk of client.getChunks("a")) {
      expect(toText(chunk)).toBe("a");
      expect(await failureOf(() => client.delete("a"))).toBeInstanceOf(TypeError);
      break;
    }
    const chunks = client.getChunks("a");
    await chunks.next();
    await client.abort();
    expect(await failureOf(() => chunks.next())).toMatchObject({ code: "ABORTED" });
    expect((await heard()).filter((_, i) => i % 2)).toEqual([ABORT, ABORT]);
    expect(await client.request(Opcode.GET | Opcode.FINAL)).toEqual({ status: 100, headers: { body: toBytes("a") } });
    await client.abort();
    expect(client.isOpen, "after a refused ABORT").toBe(false);
  });

  test("recovers from a signal that fires between chunks", async () => {
    const { client, heard } = await start(open, ["90000748000461"]);
    const controller = new AbortController();
    const chunks = client.getChunks("a", { signal: controller.signal });
    await chunks.next();
    controller.abort();
    expect(await failureOf(() => chunks.next())).toBe(controller.signal.reason);
    await client.delete({});
    expect(await heard(2)).toEqual([ABORT, `820008${ID}`]);
  });

  test("numbers the packets of a session", async () => {
    const replies = ["a0000f52000c0201aa0404ffffffff", HELLO, OK, OK, OK, "a00009520006" + "0301ff"];
    const peer = await scriptedPeer(script, { replies });
    const client = await open({ ...peer.address, session: { nonce: toBytes("abcd"), suspendTimeout: 1500 } });
    expect(client.sessionParameters).toEqual({ sessionId: Uint8Array.of(0xaa), suspendTimeout: Infinity });
    await client.delete({});
    await client.session("suspend");
    await client.delete({});
    expect(await client.session("resume")).toEqual({ nextSequenceNumber: 255 });
    await client.delete({});
    await client.close();
    expect((await peer.state()).heard).toEqual([
      "870015520012050100010461626364040400000002",
      "8000091000ffff9300",
      `82000a9301${ID}`,
      "870009520006050102",
      `820008${ID}`,
      "870009520006050103",
      `82000a93ff${ID}`,
      `81000a9300${ID}`,
    ]);
  });

  test("closes when a response is late", async () => {
    const { client, peer } = await start(open, [""]);
    expect(await failureOf(() => client.get("a", { timeout: 30 }))).toMatchObject({ code: "TIMEOUT" });
    expect(await failureOf(() => client.get("a"))).toMatchObject({ code: "CLOSED" });
    await expect.poll(peer.openSockets).toBe(0);
  });

  test.each([
    [{ replies: ["c10003"] }, { code: "REFUSED", peerCode: 401 }],
    [{ replies: [toHex(toBytes("HTTP/1.1"))] }, { code: "BAD_PACKET" }],
    [{ replies: ["a0000710000006"] }, { code: "BAD_PACKET" }],
    [
      { replies: [""], idleTimeout: 30 },
      { code: "TIMEOUT", phase: "idle" },
    ],
    [
      { modem: "\r\nERROR\r\n", at: "AT+CPROT=0" },
      { code: "MODEM_REFUSED", peerText: "ERROR" },
    ],
  ])("fails to connect to %j", async (data, expected) => {
    const peer = await scriptedPeer(script, data);
    const { at, idleTimeout } = data;
    expect(await failureOf(() => open({ ...peer.address, at, idleTimeout }))).toMatchObject(expected);
    await expect.poll(peer.openSockets).toBe(0);
  });

  test("switches a modem over on a given socket, and hands that back", async () => {
    const peer = await scriptedPeer(script, { replies: [HELLO], modem: "\r\nOK\r\n\r\nRING\r\n\r\nCONNECT 9600\r\n" });
    const stream = await mode.pick(net.connect, net.connectSync)(peer.address);
    expect(await failureOf(() => mode.pick(connectSync, connect)({ stream }))).toBeInstanceOf(TypeError);
    expect(await failureOf(() => open({ stream, at: "AT\rATD1" }))).toBeInstanceOf(TypeError);
    const first = await open({ stream, at: true });
    await first.disconnect();
    await first.close();
    await stream.write(Uint8Array.of(0xff, 0, 3));
    expect(toHex(await stream.readExactly(3))).toBe(OK);
    expect((await peer.state()).command).toBe("\rAT*EOBEX\r");
    await stream.close();
  });
});

test("works over a Node duplex, and hands that back", async () => {
  const peer = await scriptedPeer(script, { replies: [HELLO] });
  const socket = connectNode(peer.address);
  onTestFinished(() => void socket.destroy());
  const stream = new Duplex({ read() {}, write: (chunk, _, done) => void socket.write(chunk, done) });
  socket.on("data", (chunk) => stream.push(chunk));
  expect(() => connectSync({ stream })).toThrow(TypeError);
  const client = await connect({ stream });
  expect((await client.put("a", Readable.from(["x", "y"]))).status).toBe(200);
  await client.disconnect();
  stream.resume().write(Uint8Array.of(0xff, 0, 3));
  expect(toHex((await once(stream, "data"))[0])).toBe(OK);
});

test("abort() stops a running put, and spares the call behind it", async () => {
  const { client, heard } = await start(connect, [MORE]);
  const [put, next] = [failureOf(() => client.put("a", new Uint8Array(999))), client.delete({})];
  await client.abort();
  expect([(await put).code, (await next).status]).toEqual(["ABORTED", 200]);
  expect((await heard()).slice(1)).toEqual([ABORT, `820008${ID}`]);
});

test("abort() stops a put that still waits for its first bytes", async () => {
  const { client, heard } = await start(connect, []);
  const source = new Readable({ read() {} });
  const [put, aborted] = [failureOf(() => client.put("a", source)), client.abort()];
  source.push("late");
  source.push(null);
  await aborted;
  expect((await put).code).toBe("ABORTED");
  await client.delete({});
  expect(await heard()).toEqual([`820008${ID}`]);
});
