import { ByteReader, ByteWriter } from "@pike/buffer";
import { Context } from "@pike/hpack";
import { once } from "node:events";
import { createServer } from "node:http2";
import { connect } from "node:net";
import { expect, onTestFinished, test } from "vitest";

const [HEADERS, SETTINGS, GOAWAY] = [1, 4, 7];
const END_STREAM_AND_HEADERS = 5;

const frame = (type, flags, stream, payload) =>
  new ByteWriter()
    .writeUint(payload.length, 3)
    .writeUint8(type)
    .writeUint8(flags)
    .writeUint32(stream)
    .writeBytes(payload)
    .drain();

function readFrame(reader) {
  const [length, type] = [reader.readUint(3), reader.readUint8()];
  return { type, payload: reader.skip(5).readBytes(length) };
}

test("nghttp2, inside node:http2, echoes fields through evictions and size changes", async () => {
  const server = createServer().listen(0, "127.0.0.1");
  server.on("stream", (stream, headers) => {
    stream.respond(Object.fromEntries(Object.entries(headers).filter(([name]) => name.startsWith("x-"))), {
      endStream: true,
    });
  });
  await once(server, "listening");
  const socket = connect(server.address().port, "127.0.0.1").setNoDelay();
  onTestFinished(() => void (socket.destroy(), server.close()));
  socket.write("PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n");
  socket.write(frame(SETTINGS, 0, 0, new Uint8Array()));

  const [encoder, decoder, reader, chunks] = [
    new Context(),
    new Context(),
    new ByteReader(),
    socket[Symbol.asyncIterator](),
  ];
  for (let i = 0; i < 200; i++) {
    if (i % 50 === 49) for (const size of [0, 15 * i]) encoder.setTableCapacity(size);
    const fields = [
      [`x-${i % 7}`, "value".repeat(1 + (i % 31))],
      ["x-same", "same"],
      ["x-rare", `{${"e".repeat(i)}~\\}`],
    ];
    const block = encoder.encode([
      [":method", "GET"],
      [":scheme", "http"],
      [":authority", "a"],
      [":path", `/${i % 3}`],
      ...fields,
    ]);
    socket.write(frame(HEADERS, END_STREAM_AND_HEADERS, 2 * i + 1, block));
    let reply;
    while (reply?.type !== HEADERS) {
      reply = reader.attempt(readFrame);
      if (!reply) reader.push((await chunks.next()).value);
      expect(reply?.type).not.toBe(GOAWAY);
    }
    expect(decoder.decode(reply.payload).filter(([name]) => name.startsWith("x-"))).toEqual(fields);
  }
});
