import { postUrl } from "@pike/http";
import { serve } from "@pike/http/server";
import assert from "node:assert/strict";

export const opening = "POST /echo HTTP/1.1\r\nHost: localhost\r\nContent-Length: 5\r\n\r\nhello";

export function start() {
  return serve({}, async (request) => ({ body: await request.bytes() }));
}

export async function converse({ host, port }) {
  for (const httpVersion of ["1.1", "2"]) {
    const response = await postUrl(`http://${host}:${port}/echo`, { body: "hello", httpVersion, proxy: false });
    assert.equal(response.text(), "hello");
  }
}
