// A stored format, which the README describes. Every later release must read version 1.
import { toHex } from "@pike/buffer";
import { FormatError } from "@pike/core";
import { compactSize, type Family } from "./compact.js";
import { decode } from "./decode.js";
import { encode } from "./encode.js";
import { asBytes, asDictionary, asText, fromHex } from "./fields.js";
import { decodeNodes, encodeNodes, type NodeInfo } from "./node-id.js";

export type SavedTable = Partial<Record<Family, { id: string; nodes: NodeInfo[] }>>;

const FORMAT = "pike-dht-table";
const VERSION = 1;

export function encodeTable(table: SavedTable): Uint8Array {
  const [ipv4, ipv6] = [table[4], table[6]].map(
    (part) => part && { id: fromHex(part.id), nodes: encodeNodes(part.nodes) },
  );
  return encode({ format: FORMAT, version: VERSION, ipv4, ipv6 });
}

export function decodeTable(bytes: Uint8Array): SavedTable {
  const fault = (reason: string, code = "BAD_TABLE"): FormatError =>
    new FormatError(code, `Cannot load the routing table: ${reason}`);
  const root = asDictionary(decode(bytes));
  if (!root || asText(root.format) !== FORMAT) throw fault("it was not made by saveTable()");
  if (root.version !== VERSION) throw fault(`this release reads only version ${VERSION}`, "UNSUPPORTED_VERSION");
  const table: SavedTable = {};
  for (const family of [4, 6] as const) {
    if (root[`ipv${family}`] === undefined) continue;
    const part = asDictionary(root[`ipv${family}`]);
    const [id, nodes] = [asBytes(part?.id, 20), asBytes(part?.nodes)];
    if (!id || !nodes || nodes.length % (20 + compactSize(family)) !== 0)
      throw fault(`its IPv${family} part is damaged`);
    table[family] = { id: toHex(id), nodes: decodeNodes(nodes, family) };
  }
  return table;
}
