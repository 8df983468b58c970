import { ProtocolError, type Op } from "@pike/core";
import { enterPhase } from "@pike/core/internal";
import type { Stream } from "@pike/net/internal";

const MAX_LINE_BYTES = 1024;
// The final result codes of V.250 and of GSM modems. Any other line is an echo, or news such as RING.
const FAILURE = /^(ERROR|NO CARRIER|NO ANSWER|NO DIALTONE|BUSY|\+CM[ES] ERROR)/;

export function atCommand(at: boolean | string | undefined): string | undefined {
  if (at === undefined || at === false) return undefined;
  if (at === true) return "AT*EOBEX";
  if (typeof at === "string" && /^AT[ -~]*$/i.test(at)) return at;
  throw new TypeError("The option at must be true, or one line of ASCII that starts with AT");
}

/** Sends `command`, and waits until the modem says CONNECT. */
export function* enterObexMode(stream: Stream, command: string): Op<void> {
  enterPhase("modem");
  // The first CR ends whatever was typed before, which may earn an OK of its own.
  yield* stream.write(`\r${command}\r`);
  for (;;) {
    if (stream.input.remaining === 0) yield* stream.fillOrFail(`the answer to ${command}`);
    const line = (yield* stream.readLine(MAX_LINE_BYTES, "latin1", "the modem's line limit"))!.trim();
    if (line.startsWith("CONNECT")) return enterPhase(undefined);
    if (FAILURE.test(line)) {
      throw new ProtocolError("MODEM_REFUSED", `Cannot enter OBEX mode: the modem said ${line}`, { peerText: line });
    }
  }
}
