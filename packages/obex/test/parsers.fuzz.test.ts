import { ByteReader, fromHex } from "@pike/buffer";
import { decodeHeaders, splitHeaders } from "@pike/obex";
import { anyOf, inAnyChunks, latin1, testParser } from "../../../test/support/fuzz/index.js";
import { decodeConnectFields, takeResponse } from "../src/wire/packet.js";
import { decodeSession } from "../src/wire/session.js";

function readResponses(chunks) {
  const [input, packets] = [new ByteReader(), []];
  for (const chunk of chunks) {
    input.push(chunk);
    for (let packet; (packet = takeResponse(input));) packets.push([packet.status, latin1(packet.data)]);
  }
  return packets;
}

testParser("OBEX packets and headers", {
  samples: [
    "cb00000001 01000900e9d83d0000 4200056100 9701 4900046a",
    "050100 0201aa 030102 040400000009",
    "90000748000461 a00003 c40003",
  ].map(fromHex),
  parse: (bytes) =>
    anyOf(
      bytes,
      decodeHeaders,
      decodeSession,
      decodeConnectFields,
      () => splitHeaders(bytes, 65_535),
      () => inAnyChunks(bytes, readResponses),
    ),
});
