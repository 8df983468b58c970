import { PikeError } from "@pike/core";
import { readdirSync, readlinkSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { modes } from "../support/modes.js";
import { inThread } from "../support/thread.mjs";

const STALL_TIMEOUT = 60;
const PATIENT_TIMEOUT = 10_000;

/**
 * Runs a client's dialogue, in both modes, with each kind of fault at the start and in the middle of each message.
 * Every run must give the `expected` value or a PikeError, and leave no socket open.
 *
 * - `startServer()` gives `{ port, stop }`, from another thread or process.
 * - `call(mode, { host, port, timeout })` makes a client, has a short dialogue, and closes the client whatever happens.
 * - `detectsCorruption` is for a protocol with a checksum or signature. In any other, a changed byte of payload is
 *   beyond the client's knowledge, so there a corrupted run only has to settle.
 */
export function checkFaults(name, { transport = "tcp", startServer, call, expected, detectsCorruption = false }) {
  test.each(modes)(`${name}, $name`, { timeout: 120_000 }, async (mode) => {
    const socketsBefore = openSockets();
    const server = await startServer();
    const proxyPath = fileURLToPath(new URL("proxy.mjs", import.meta.url));
    const proxy = await inThread(
      (require, path, ...args) => require(path).startProxy(...args),
      proxyPath,
      transport,
      server.port,
    );
    let stopping;
    const stop = () => (stopping ??= Promise.all([proxy.stop(), server.stop()]));
    onTestFinished(stop);
    const dialogue = async (timeout) => call(mode, { host: "127.0.0.1", port: proxy.port, timeout });

    expect(await dialogue(PATIENT_TIMEOUT)).toEqual(expected);
    let failures = 0;
    for (const fault of faultsFor(await proxy.messages())) {
      await proxy.arm(fault);
      const label = JSON.stringify(fault);
      const outcome = await dialogue(fault.kind === "drip" ? PATIENT_TIMEOUT : STALL_TIMEOUT).then(
        (value) => ({ value }),
        (error) => ({ error }),
      );
      if ("error" in outcome) {
        failures++;
        if (fault.kind === "drip" || !(outcome.error instanceof PikeError))
          throw new Error(label, { cause: outcome.error });
      } else if (fault.kind !== "corrupt" || detectsCorruption) {
        expect(outcome.value, label).toEqual(expected);
      }
      await expect.poll(proxy.openClients, { message: label, interval: 2, timeout: 5000 }).toBe(0);
    }
    expect(failures, "the faults that made a call fail").toBeGreaterThan(0);

    await stop();
    await expect
      .poll(() => openSockets().filter((socket) => !socketsBefore.includes(socket)), { timeout: 5000 })
      .toEqual([]);
  });
}

function* faultsFor(messages) {
  for (const { direction, at, length } of messages) {
    for (const kind of ["cut", "reset", "stall", "drip", "corrupt"]) {
      // What the server makes of a damaged request is the business of the server's tests.
      if (direction === "up" && kind !== "cut") continue;
      for (const offset of new Set([0, length >> 1])) yield { kind, direction, at: at + offset };
    }
  }
}

/** The sockets of this process, its worker threads included, where the system lists them. */
function openSockets() {
  if (process.platform !== "linux") return [];
  return readdirSync("/proc/self/fd").flatMap((fd) => {
    try {
      return readlinkSync(`/proc/self/fd/${fd}`).match(/^socket:.*/) ?? [];
    } catch {
      return []; // The descriptor of the listing itself.
    }
  });
}
