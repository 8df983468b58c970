import * as ident from "@pike/ident";
import { connect } from "@pike/net";
import { once } from "node:events";
import { connect as connectNode } from "node:net";
import { userInfo } from "node:os";
import { expect, onTestFinished, test } from "vitest";
import { startOidentd } from "../peers/oidentd.mjs";
import { failureOf, modes } from "../support/modes.js";
import { lacks } from "../support/needs.mjs";
import { echo, scriptedPeer } from "../support/scripted-peer.js";

test.skipIf(lacks("oidentd", "oidentd")).each(modes)("oidentd names the owner of a socket, $name", async (mode) => {
  const lookup = mode.pick(ident.lookup, ident.lookupSync);
  const { port, stop } = await startOidentd();
  onTestFinished(stop);
  const { address } = await scriptedPeer(echo);
  const [ours, nodes] = [await connect(address), connectNode(address)];
  // An echo shows that the far end has been accepted, and so has an owner.
  nodes.write("x");
  await once(nodes, "data");
  await ours.writeLine("x");
  await ours.readLine();
  for (const socket of [ours, nodes]) {
    onTestFinished(() => void socket.destroy());
    expect(await lookup(socket, { port })).toEqual({ os: "UNIX", user: userInfo().username });
  }
  const unused = { local: ours.local, remote: { ...ours.remote, port: 1 } };
  expect(await failureOf(() => lookup(unused, { port }))).toMatchObject({
    code: "LOOKUP_REFUSED",
    peerCode: "NO-USER",
  });
});
