import { asyncBackend, blockingBackend, openStream } from "@pike/net/internal";
import { expect, test } from "vitest";
import { modes } from "../../../test/support/modes.js";
import { scriptedPeer } from "../../../test/support/scripted-peer.js";

test.each(modes)("hangUp delivers the last words and closes, with no further call, $name", async (mode) => {
  const peer = await scriptedPeer((socket, { state }) => socket.on("data", (bytes) => (state.heard = `${bytes}`)));
  const backend = mode.pick(asyncBackend, blockingBackend);
  const stream = await backend.run(openStream(backend, peer.address), "connect");
  expect(stream.canFill).toBe(false);
  stream.send("bye");
  stream.hangUp();
  expect(stream.canFill).toBe(true);
  await expect.poll(peer.state).toEqual({ heard: "bye" });
  await expect.poll(peer.openSockets).toBe(0);
});
