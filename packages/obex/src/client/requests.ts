import { toBytes } from "@pike/buffer";
import type { Op } from "@pike/core";
import { decodeHeaders, encodeHeaders, splitHeaders, type ObexHeaders } from "../wire/headers.js";
import { CONTINUE, decodeConnectFields, encodeConnectFields, isSuccess, isTransfer, Opcode } from "../wire/packet.js";
import { decodeSession, encodeSession, type SessionOperation, type SessionParameters } from "../wire/session.js";
import type { Connection } from "./connection.js";
import { Operation } from "./operation.js";
import type { ObexResponse, SetPathOptions } from "./options.js";

const GO_UP = 1;
const DO_NOT_CREATE = 2;

/** Sends CONNECT, and takes on the packet size and connection id of the answer. */
export function* greet(connection: Connection, headers: Uint8Array, maxPacketBytes: number): Op<ObexHeaders> {
  const operation = new Operation(connection, "open an OBEX connection");
  const { status, data } = yield* connection.exchange(Opcode.CONNECT, [headers], encodeConnectFields(maxPacketBytes));
  // A refusal need not have sound fields.
  if (!isSuccess(status)) operation.conclude({ status, data: data.subarray(4) });
  const peer = decodeConnectFields(data);
  const response = operation.conclude({ status, data: peer.rest });
  connection.maxPacketBytes = Math.min(maxPacketBytes, peer.maxPacketBytes);
  connection.connectionId = response.headers.connectionId;
  return response.headers;
}

export function* changeFolder(connection: Connection, path: string, options: SetPathOptions = {}): Op<ObexResponse> {
  if (typeof path !== "string") throw new TypeError("A path must be a string");
  const names = path.split("/").filter((name) => name !== "" && name !== ".");
  if (path.startsWith("/")) names.unshift("");
  if (names.length === 0) throw new TypeError('A path must name a folder, or be "/" or ".."');
  // All are encoded first, so that a bad name moves us nowhere.
  const steps = names.map((name) => ({
    name,
    flags: name === ".." ? GO_UP | DO_NOT_CREATE : options.create && name !== "" ? 0 : DO_NOT_CREATE,
    headers: connection.address({ ...options.headers, name: name === ".." ? undefined : name }),
  }));
  let response!: ObexResponse;
  for (const { name, flags, headers } of steps) {
    const operation = new Operation(connection, `enter the folder ${JSON.stringify(name || "/")}`);
    response = yield* operation.sendLast(Opcode.SET_PATH, [headers], Uint8Array.of(flags, 0));
  }
  return response;
}

/** Sends SESSION, and starts or stops the numbering of packets. */
export function* manageSession(
  connection: Connection,
  verb: SessionOperation,
  parameters: SessionParameters,
): Op<SessionParameters> {
  const request = encodeHeaders({ sessionParameters: encodeSession(verb, parameters) });
  const { headers } = yield* new Operation(connection, `${verb} a session`).sendLast(Opcode.SESSION, [request]);
  const answer = decodeSession(headers.sessionParameters ?? new Uint8Array(0));
  if (verb === "create" || verb === "resume") connection.sequenceNumber = answer.nextSequenceNumber ?? 0;
  else if (verb !== "setTimeout") connection.sequenceNumber = undefined;
  return answer;
}

/** Sends any request, and returns the last response whatever its status. */
export function* sendRequest(
  connection: Connection,
  opcode: number,
  headers: ObexHeaders,
  fields: Uint8Array | undefined,
): Op<ObexResponse> {
  const isFollowUp = connection.isMidOperation && opcode !== Opcode.ABORT;
  const isUnaddressed = isFollowUp || opcode === Opcode.CONNECT || opcode === Opcode.SESSION;
  const bytes = isUnaddressed ? encodeHeaders(headers) : connection.address(headers);
  const partial = opcode & ~Opcode.FINAL;
  const canSpan = !fields && isTransfer(opcode);
  const pieces = canSpan ? splitHeaders(bytes, connection.room) : [bytes];
  for (let i = 0; ; i++) {
    const isLast = i === pieces.length - 1;
    const { status, data } = yield* connection.exchange(
      isLast ? opcode : partial,
      [pieces[i]],
      fields && toBytes(fields),
    );
    if (!isLast && status === CONTINUE) continue;
    return { status, headers: decodeHeaders(opcode === Opcode.CONNECT ? data.subarray(4) : data) };
  }
}
