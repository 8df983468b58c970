import * as ident from "@pike/ident";
import { describe, expect, test } from "vitest";
import { linePeer } from "../../../test/support/line-peer.js";
import { failureOf, modes } from "../../../test/support/modes.js";
import { recite, scriptedPeer } from "../../../test/support/scripted-peer.js";

const ends = { local: { host: "127.0.0.1", port: 23 }, remote: { host: "127.0.0.1", port: 6193 } };

describe.each(modes)("$name", (mode) => {
  const lookup = mode.pick(ident.lookup, ident.lookupSync);
  const answered = async (text, drip?) => lookup(ends, { port: (await scriptedPeer(recite, { text, drip })).port });

  test("asks with the peer's port first, also for a dual-stack Node socket", async () => {
    const { port, heard } = await linePeer("", [["(.*)", "$1 : USERID : UNIX : stjohns"]]);
    const host = "::ffff:127.0.0.1";
    const socket = { localAddress: host, localPort: 23, remoteAddress: host, remotePort: 6193 };
    expect(await lookup(socket, { port })).toEqual({ os: "UNIX", user: "stjohns" });
    expect(await heard()).toEqual(["6193, 23"]);
  });

  // Only Linux has all of 127.0.0.0/8 on its loopback interface.
  test.runIf(process.platform === "linux")("asks from the socket's own address", async () => {
    const { port } = await scriptedPeer((socket) => socket.end(`6193,23:USERID:UNIX:${socket.remoteAddress}\r\n`));
    expect((await lookup({ ...ends, local: { host: "127.0.0.2", port: 23 } }, { port })).user).toBe("127.0.0.2");
  });

  test("reads a character set, colons and accents, however the bytes arrive", async () => {
    const identity = await answered("6193,23:userid:OTHER , UTF-8:a:\xc3\xa9\r\n", 1);
    expect(identity).toEqual({ os: "OTHER", charset: "UTF-8", user: "a:é" });
  });

  test.each([
    ["6193, 23 : ERROR : HIDDEN-USER\r\n", { code: "LOOKUP_REFUSED", peerCode: "HIDDEN-USER" }],
    ["6193, 24 : USERID : UNIX : root\r\n", { code: "WRONG_PORTS" }],
    ["6193, 23 : USERID : UNIX\r\n", { code: "BAD_REPLY" }],
    ["6193, 23 : USERID : UNIX : root", { code: "CONNECTION_CLOSED" }],
    ["", { code: "CONNECTION_CLOSED" }],
    ["x".repeat(1002), { limit: "maxLineBytes" }],
  ])("refuses reply %#", async (text, expected) => {
    expect(await failureOf(() => answered(text))).toMatchObject(expected);
  });

  test("gives up on silence, and on what is not a TCP connection", async () => {
    const peer = await linePeer("", []);
    expect((await failureOf(() => lookup(ends, { port: peer.port, timeout: 50 }))).code).toBe("TIMEOUT");
    await expect.poll(peer.openSockets).toBe(0);
    expect((await failureOf(() => lookup({}))).code).toBe("CLOSED");
    const unix = { host: "/run/socket", port: 0 };
    expect(await failureOf(() => lookup({ local: unix, remote: unix }))).toBeInstanceOf(TypeError);
  });
});
