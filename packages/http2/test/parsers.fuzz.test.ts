import { ByteReader } from "@pike/buffer";
import { decodeFrame, encodeFrame } from "@pike/http2";
import { inAnyChunks, latin1, testParser } from "../../../test/support/fuzz/index.js";

const [bytes, streamId, priority] = [new Uint8Array(8), 1, { dependsOn: 3, isExclusive: true, weight: 5 }];
const frames = [
  { type: "DATA", streamId, data: bytes, endStream: true, padding: 2 },
  { type: "HEADERS", streamId, fragment: bytes, endStream: false, endHeaders: true, priority, padding: 1 },
  { type: "PRIORITY", streamId, priority },
  { type: "RST_STREAM", streamId, errorCode: 8 },
  { type: "SETTINGS", streamId: 0, settings: [[4, 100]], isAck: false },
  { type: "PUSH_PROMISE", streamId, promisedStreamId: 2, fragment: bytes, endHeaders: false },
  { type: "PING", streamId: 0, data: bytes, isAck: true },
  { type: "GOAWAY", streamId: 0, lastStreamId: 1, errorCode: 0, debugData: bytes },
  { type: "WINDOW_UPDATE", streamId, increment: 1 },
  { type: "CONTINUATION", streamId, fragment: bytes, endHeaders: true },
].map(encodeFrame);

testParser("HTTP/2 frames", {
  samples: [...frames, Buffer.concat(frames)],
  parse: (wire) =>
    inAnyChunks(wire, (chunks) => {
      const [reader, found] = [new ByteReader(), []];
      for (const chunk of chunks) {
        reader.push(chunk);
        for (let frame; (frame = decodeFrame(reader));) found.push(latin1(encodeFrame(frame)));
      }
      return found;
    }),
});
