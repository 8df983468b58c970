import { Context } from "@pike/hpack";
import hpackJs from "hpack.js";
import { readdirSync, readFileSync } from "node:fs";
import { lacksVectors, vectorPath } from "../support/needs.mjs";
import { rate } from "./harness/bench.mjs";

export const method = `The stories of hpack-test-case that nghttp2 encoded, each with a new context. Both decoders read nghttp2's
bytes. The size is the sum of all their header blocks.`;

export default async function (bench) {
  if (lacksVectors("hpack")) return;
  const stories = readdirSync(vectorPath("hpack", "nghttp2")).map((name) =>
    JSON.parse(readFileSync(vectorPath("hpack", "nghttp2", name), "utf8")).cases.map(({ wire, headers }) => {
      const fields = headers.flatMap(Object.entries);
      return { block: Buffer.from(wire, "hex"), fields, objects: fields.map(([name, value]) => ({ name, value })) };
    }),
  );
  const sumOver = (create, step) => () => {
    let sum = 0;
    for (const story of stories) {
      const context = create();
      for (const entry of story) sum += step(context, entry);
    }
    return sum;
  };
  const speed = (job) => rate(job, { scale: stories.flat().length });
  const table = { table: { maxSize: 4096 } };
  const encode = sumOver(
    () => new Context(),
    (context, { fields }) => context.encode(fields).length,
  );
  const decode = sumOver(
    () => new Context(),
    (context, { block }) => context.decode(block).length,
  );
  const rivalEncode = sumOver(
    () => hpackJs.compressor.create(table),
    (compressor, { objects }) => {
      compressor.write(objects);
      return compressor.read().length;
    },
  );
  const rivalDecode = sumOver(
    () => hpackJs.decompressor.create(table),
    (decompressor, { block }) => {
      decompressor.write(block);
      decompressor.execute();
      let count = 0;
      while (decompressor.read()) count++;
      return count;
    },
  );
  if (decode() !== rivalDecode()) throw new Error("The decoders disagree");

  await bench.compare("Decode", {
    unit: "blocks/s",
    ours: speed(decode),
    rivals: { "hpack.js": speed(rivalDecode) },
    target: 4,
  });
  await bench.compare("Encode", {
    unit: "blocks/s",
    ours: speed(encode),
    rivals: { "hpack.js": speed(rivalEncode) },
    target: 8,
  });
  await bench.compare("Encoded size", {
    unit: "bytes",
    ours: encode,
    rivals: {
      nghttp2: sumOver(
        () => {},
        (_, { block }) => block.length,
      ),
    },
    lowerIsBetter: true,
    target: 1,
    rounds: 1,
  });
}
