import { ByteReader, fromHex, toHex } from "@pike/buffer";
import { FormatError } from "@pike/core";
import { decodeFrame, encodeFrame } from "@pike/http2";
import fc from "fast-check";
import { expect, test } from "vitest";

const [bytes, flag, id] = [fc.uint8Array({ maxLength: 20 }), fc.boolean(), fc.integer({ min: 1 })];
const uint32 = fc.nat(2 ** 31 - 1).map((n) => 2 * n + 1);
const priority = fc.record({ dependsOn: id, isExclusive: flag, weight: fc.integer({ min: 1, max: 256 }) });
const of = (type, streamId, fields) => fc.record({ type: fc.constant(type), streamId, ...fields });
const zero = fc.constant(0);
const frames = fc.oneof(
  of("DATA", id, { data: bytes, endStream: flag }),
  of("DATA", id, { data: bytes, endStream: flag, padding: fc.nat(255) }),
  of("HEADERS", id, { fragment: bytes, endStream: flag, endHeaders: flag, priority, padding: fc.nat(9) }),
  of("PRIORITY", id, { priority }),
  of("RST_STREAM", id, { errorCode: uint32 }),
  of("SETTINGS", zero, { settings: fc.array(fc.tuple(fc.nat(9), uint32)), isAck: fc.constant(false) }),
  of("PUSH_PROMISE", id, { promisedStreamId: id, fragment: bytes, endHeaders: flag }),
  of("PING", zero, { data: fc.uint8Array({ minLength: 8, maxLength: 8 }), isAck: flag }),
  of("GOAWAY", zero, { lastStreamId: id, errorCode: uint32, debugData: bytes }),
  of("WINDOW_UPDATE", id, { increment: id }),
  of("CONTINUATION", id, { fragment: bytes, endHeaders: flag }),
  of("UNKNOWN", id, { typeCode: fc.integer({ min: 10, max: 255 }), flags: fc.nat(255), payload: bytes }),
);

function decodeAll(wire, step) {
  const reader = new ByteReader();
  const found = [];
  try {
    for (let at = 0; at < wire.length; at += step) {
      reader.push(wire.subarray(at, at + step));
      for (let frame; (frame = decodeFrame(reader));) found.push(frame);
    }
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    found.push(error.code);
  }
  return found;
}

test("frames come back as they went, and damaged ones give the same result however they are cut up", () => {
  fc.assert(
    fc.property(
      fc.array(frames, { minLength: 1 }),
      fc.integer({ min: 1, max: 30 }),
      fc.nat(),
      fc.nat(255),
      (list, step, at, byte) => {
        const wire = Buffer.concat(list.map(encodeFrame));
        expect(decodeAll(wire, step)).toEqual(list);
        wire[at % wire.length] = byte;
        expect(decodeAll(wire, step)).toEqual(decodeAll(wire, wire.length));
      },
    ),
  );
});

test("the layout of RFC 9113 §4.1", () => {
  const frame = { type: "DATA", streamId: 3, data: Uint8Array.of(0xab), endStream: true, padding: 2 };
  expect(toHex(encodeFrame(frame))).toBe("00000400090000000302ab0000");
  expect(() => encodeFrame({ ...frame, streamId: 2 ** 31 })).toThrow(RangeError);
});

test.each([
  ["004001 00 00 00000001", "FRAME_SIZE_ERROR"],
  ["000001 04 00 00000000 00", "FRAME_SIZE_ERROR"],
  ["000003 08 00 00000000 000001", "FRAME_SIZE_ERROR"],
  ["000000 00 00 00000000", "PROTOCOL_ERROR"],
  ["000001 00 08 00000001 01", "PROTOCOL_ERROR"],
])("%s is a %s", (hex, code) => {
  expect(decodeAll(fromHex(hex), 1)).toEqual([code]);
});
