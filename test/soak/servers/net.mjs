import { connect, serve } from "@pike/net";
import assert from "node:assert/strict";

export const opening = "a line to echo\r\n";

export function start() {
  return serve({}, async (socket) => {
    for await (const line of socket.lines()) await socket.writeDotBlock(line);
  });
}

export async function converse(address) {
  const socket = await connect(address);
  await socket.writeLine("hello");
  assert.equal(await socket.readLine(), "hello");
  await socket.close();
}
