import { compress, decompress, Deflate, Inflate } from "@pike/gz";

export const title = "gz: incremental without await, and on several threads";

export function blocking() {
  const deflate = new Deflate({ header: { name: "log.txt" } });
  const inflate = new Inflate();
  const line = inflate.feed(deflate.feed("first line").flush()).drain();
  console.log(`While ${inflate.header.name} is still being written, it reads "${new TextDecoder().decode(line)}"`);
}

export async function awaiting() {
  const packed = await compress("pike ".repeat(400_000), { threads: 2 });
  console.log(`Two threads packed ${(await decompress(packed)).length} bytes into ${packed.length}`);
}
