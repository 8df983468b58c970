import { Context } from "@pike/hpack";
import hpackJs from "hpack.js";
import { readdirSync, readFileSync } from "node:fs";
import { lacksVectors, vectorPath } from "../support/needs.mjs";
import { rate } from "./harness/bench.mjs";

export const method = `The stories of hpack-test-case, each with a new context: all 32 as header lists, and the 24 of them, mostly
short, for which we have nghttp2's bytes. Both decoders read those bytes. The size is the sum of all their blocks.
There are 31 rounds of 80 ms, so that a slow spell of the machine hits both sides.`;

const loadStories = (folder) =>
  readdirSync(vectorPath("hpack", folder)).map((name) =>
    JSON.parse(readFileSync(vectorPath("hpack", folder, name), "utf8")).cases.map(({ wire = "", headers }) => {
      const fields = headers.flatMap(Object.entries);
      return { block: Buffer.from(wire, "hex"), fields, objects: fields.map(([name, value]) => ({ name, value })) };
    }),
  );

/** Sums `step` over every case, with a new context for each story. */
const sumOver = (create, step) => (stories) => {
  let sum = 0;
  for (const story of stories) {
    const context = create();
    for (const entry of story) sum += step(context, entry);
  }
  return sum;
};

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

export default async function (bench) {
  if (lacksVectors("hpack")) return;
  const [encoded, all] = ["nghttp2", "raw-data"].map(loadStories);
  if (decode(encoded) !== rivalDecode(encoded)) throw new Error("The decoders disagree");
  function compare(title, stories, ours, theirs, target) {
    const speed = (job) => rate(() => job(stories), { ms: 80, scale: stories.flat().length });
    return bench.compare(title, {
      unit: "blocks/s",
      ours: speed(ours),
      rivals: { "hpack.js": speed(theirs) },
      target,
      rounds: 31,
    });
  }
  await compare("Decode 24 stories", encoded, decode, rivalDecode, 4);
  await compare("Encode 24 stories", encoded, encode, rivalEncode, 8);
  await compare("Encode all 32 stories", all, encode, rivalEncode, 8);
  await bench.compare("Size of 24 stories", {
    unit: "bytes",
    ours: () => encode(encoded),
    rivals: { nghttp2: () => encoded.flat().reduce((sum, { block }) => sum + block.length, 0) },
    lowerIsBetter: true,
    target: 1,
    rounds: 1,
  });
}
