import { ByteWriter } from "@pike/buffer";
import { FLAGS, FRAME_TYPES, HEADER_BYTES, LARGEST_FRAME_SIZE, MAX_31_BITS } from "./frame.js";
import type { Frame, Priority } from "./frame.js";

/** The bytes of one frame. A number that does not fit its field is a `RangeError`. */
export function encodeFrame(frame: Frame): Uint8Array {
  const writer = new ByteWriter();
  writeFrame(writer, frame);
  return writer.drain();
}

export function writeFrame(writer: ByteWriter, frame: Frame): void {
  const start = writer.length;
  const typeCode = frame.type === "UNKNOWN" ? frame.typeCode : FRAME_TYPES.indexOf(frame.type);
  if (typeCode < 0) throw new TypeError(`Cannot encode a frame of type ${String(frame.type)}`);
  writer.writeUint(0, 3).writeUint(typeCode, 1).writeUint(0, 1).writeUint(check31Bits(frame.streamId), 4);
  const padding = "padding" in frame ? frame.padding : undefined;
  if (padding !== undefined) writer.writeUint(padding, 1);
  const flags = writePayload(writer, frame);
  if (padding !== undefined) writer.writeBytes(new Uint8Array(padding));
  const length = writer.length - start - HEADER_BYTES;
  if (length > LARGEST_FRAME_SIZE) throw new RangeError(`Cannot encode a frame with a payload of ${length} bytes`);
  writer.setUint(start, length, 3).setUint(start + 4, padding === undefined ? flags : flags | FLAGS.padded, 1);
}

/** Returns the flags. */
function writePayload(writer: ByteWriter, frame: Frame): number {
  switch (frame.type) {
    case "DATA":
      writer.writeBytes(frame.data);
      return frame.endStream ? FLAGS.endStream : 0;
    case "HEADERS":
      if (frame.priority) writePriority(writer, frame.priority);
      writer.writeBytes(frame.fragment);
      return (
        (frame.endStream ? FLAGS.endStream : 0) |
        (frame.endHeaders ? FLAGS.endHeaders : 0) |
        (frame.priority ? FLAGS.priority : 0)
      );
    case "PRIORITY":
      writePriority(writer, frame.priority);
      return 0;
    case "RST_STREAM":
      writer.writeUint(frame.errorCode, 4);
      return 0;
    case "SETTINGS":
      for (const [id, value] of frame.settings) writer.writeUint(id, 2).writeUint(value, 4);
      return frame.isAck ? FLAGS.ack : 0;
    case "PUSH_PROMISE":
      writer.writeUint(check31Bits(frame.promisedStreamId), 4).writeBytes(frame.fragment);
      return frame.endHeaders ? FLAGS.endHeaders : 0;
    case "PING":
      if (frame.data.length !== 8) throw new RangeError(`A PING holds 8 bytes, got ${frame.data.length}`);
      writer.writeBytes(frame.data);
      return frame.isAck ? FLAGS.ack : 0;
    case "GOAWAY":
      writer.writeUint(check31Bits(frame.lastStreamId), 4).writeUint(frame.errorCode, 4);
      if (frame.debugData) writer.writeBytes(frame.debugData);
      return 0;
    case "WINDOW_UPDATE":
      writer.writeUint(check31Bits(frame.increment), 4);
      return 0;
    case "CONTINUATION":
      writer.writeBytes(frame.fragment);
      return frame.endHeaders ? FLAGS.endHeaders : 0;
    case "UNKNOWN":
      writer.writeBytes(frame.payload);
      return frame.flags;
  }
}

function writePriority(writer: ByteWriter, { dependsOn, isExclusive, weight }: Priority): void {
  writer.writeUint(check31Bits(dependsOn) + (isExclusive ? 2 ** 31 : 0), 4).writeUint(weight - 1, 1);
}

function check31Bits(value: number): number {
  if ((value & MAX_31_BITS) === value) return value;
  throw new RangeError(`Cannot encode a frame: ${value} is not a whole number from 0 to ${MAX_31_BITS}`);
}
