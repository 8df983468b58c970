import { concatBytes } from "@pike/buffer";
import type { Op } from "@pike/core";
import { Deferred, waitUntil } from "@pike/core/internal";
import type { Address } from "@pike/net";
import { bindHostFor, DatagramPort, type Backend } from "@pike/net/internal";
import { randomInt } from "node:crypto";
import { asBuffer, asText } from "../wire/fields.js";
import { badReply, refusal } from "../wire/tracker-http.js";
import { Action, encodeWords, PROTOCOL_ID } from "../wire/tracker-udp.js";

/** Connects, sends one request and gives the reply's body. It sends again, ever more slowly, until the caller's deadline. */
export function* askOverUdp(backend: Backend, peer: Address, action: number, body: Uint8Array): Op<Uint8Array> {
  let transaction = 0;
  let reply = new Deferred<Buffer>();
  const port = yield* DatagramPort.open(
    backend,
    { host: bindHostFor(peer.host), port: 0, peer },
    {
      onMessage(bytes) {
        if (bytes.length >= 8 && asBuffer(bytes).readUInt32BE(4) === transaction) reply.resolve(asBuffer(bytes));
      },
      onError: (error) => reply.reject(error),
    },
  );
  function* exchange(connectionId: Uint8Array, asked: number, ...rest: Uint8Array[]): Op<Uint8Array> {
    transaction = randomInt(2 ** 32);
    reply = new Deferred();
    const request = concatBytes([connectionId, encodeWords(asked, transaction), ...rest]);
    for (let wait = 1000; !reply.isSettled; wait *= 2) {
      port.send(request);
      yield* waitUntil(reply, () => reply.isSettled, wait);
    }
    const bytes = reply.unwrap();
    const answered = bytes.readUInt32BE(0);
    if (answered === Action.ERROR) throw refusal(asText(bytes.subarray(8))!.replaceAll("\0", ""));
    if (answered !== asked) throw badReply("it answers another action");
    return bytes.subarray(8);
  }
  try {
    const connectionId = yield* exchange(PROTOCOL_ID, Action.CONNECT);
    if (connectionId.length < 8) throw badReply("it has no connection id");
    return yield* exchange(connectionId.subarray(0, 8), action, body);
  } finally {
    port.close();
  }
}
