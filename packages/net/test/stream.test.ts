import { connectSync } from "@pike/net";
import { asyncBackend, blockingBackend, openStream } from "@pike/net/internal";
import { randomBytes } from "node:crypto";
import { expect, test } from "vitest";
import { modes } from "../../../test/support/modes.js";
import { echo, scriptedPeer } from "../../../test/support/scripted-peer.js";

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

test("blocking writes and reads of mixed sizes keep their order, whichever way each reaches the worker", async () => {
  const peer = await scriptedPeer(echo);
  const socket = connectSync(peer.address);
  const sizes = [1, 16_384, 7, 16_385, 65_536, 300];
  for (let round = 0; round < 600; round++) {
    const pieces = [0, 1, 2].slice(round % 3).map((i) => randomBytes(sizes[(round * 5 + i) % (round % 7 ? 3 : 6)]));
    for (const piece of pieces) socket.write(piece);
    const sent = Buffer.concat(pieces);
    expect(sent.equals(socket.readExactly(sent.length))).toBe(true);
  }
  socket.close();
});
