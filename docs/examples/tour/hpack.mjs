import { Context, createEncodeWebStream } from "@pike/hpack";

export const title = "hpack: HTTP/2 header compression";

const request = [
  [":method", "GET"],
  [":authority", "example.com"],
  ["user-agent", "pike-protocols"],
];

export function blocking() {
  const block = new Context().encode(request);
  console.log(`${block.length} bytes decode to ${JSON.stringify(new Context().decode(block))}`);
}

export async function awaiting() {
  const sizes = [];
  for await (const block of ReadableStream.from([request, request]).pipeThrough(createEncodeWebStream()))
    sizes.push(block.length);
  console.log(`A request takes ${sizes[0]} bytes the first time, and ${sizes[1]} the second`);
}
