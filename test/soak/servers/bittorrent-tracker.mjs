import { announce, serve } from "@pike/bittorrent/tracker";
import assert from "node:assert/strict";
import { randomBytes } from "node:crypto";

export const opening = "GET /announce?info_hash=aaaaaaaaaaaaaaaaaaaa HTTP/1.1\r\nHost: tracker\r\n\r\n";

export const start = () => serve({ peerTimeout: 500 });

export async function converse({ host, port }) {
  const infoHash = randomBytes(20).toString("hex");
  for (const scheme of ["http", "udp"]) {
    assert.equal((await announce(`${scheme}://${host}:${port}/announce`, { infoHash, port: 7000 })).seeders, 1);
  }
}
