import { compress, compressSync, decompress, decompressSync } from "@pike/bz2";

export const title = "bz2: WebAssembly, and blocks on several threads";

const text = Array.from({ length: 50_000 }, (_, i) => `${i} squared is ${i * i}\n`).join("");

export function blocking() {
  const packed = compressSync(text);
  console.log(`One thread packed ${decompressSync(packed).length} bytes into ${packed.length}`);
}

export async function awaiting() {
  const packed = await compress(text, { threads: 2 });
  console.log(`Two threads packed ${(await decompress(packed, { threads: 2 })).length} bytes into ${packed.length}`);
}
