import { PikeError } from "@pike/core";
import { once } from "node:events";
import { connect } from "node:net";
import { join } from "node:path";
import { afterAll, beforeAll } from "vitest";
import { scratchFolder } from "../process.mjs";
import { testParser } from "./index.js";

/** Sends each input to `serve(options)` on a connection of its own, which must end without the server reporting a bug. */
export function testDialogue(name, { serve, ...parser }) {
  let server;
  const faults = [];
  const onError = (error) => void (error instanceof PikeError || faults.push(error));
  // A long run over TCP would use up the ports.
  const folder = scratchFolder("fuzz");
  const path = join(folder.path, "socket");
  beforeAll(async () => void (server = await serve({ path, onError })));
  afterAll(() => server?.close().finally(folder.remove));

  testParser(name, {
    quickInputs: 60,
    ...parser,
    async parse(bytes) {
      // A server may reset a connection that it has given up on.
      const socket = connect(path).on("error", () => {});
      await once(socket, "connect");
      await new Promise((resolve) => socket.on("close", resolve).resume().end(bytes));
      if (faults.length > 0) throw faults.splice(0)[0];
    },
  });
}
