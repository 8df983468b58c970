import { join } from "node:path";
import { createMultibyteDecoder } from "@exodus/bytes/multi-byte.js";
import { createSinglebyteDecoder } from "@exodus/bytes/single-byte.js";
import { decode, encode } from "@pike/charset";
import iconv from "iconv-lite";
import { run } from "../support/process.mjs";
import { peakMemoryOf, rate } from "./harness/bench.mjs";

export const method =
  "Long text is 1 MB of shuffled words in the charset's language, and speeds count its encoded bytes. " +
  "Each decoded string is read once, so that none stays an unjoined rope. TextDecoder and @exodus/bytes reuse a " +
  "decoder; we and iconv-lite look up the name in each call. A rival that gives wrong text is left out of that row. " +
  "Making a string of a million characters takes most of the time of every decoder, so those ratios stay near 1. " +
  "Start-up is the time to import the package and decode the 40 bytes in a new process, median of 21.";

const SAMPLES = {
  "windows-1251": "Поезд прибыл на станцию в 7 часов утра, и пассажиры, ещё сонные, вышли на мокрый перрон.",
  "windows-1252": "L’été dernier, nous avons payé 25 € pour un déjeuner « très simple » au cœur de la vieille ville.",
  shift_jis:
    "列車は 午前7時に 駅へ 到着し、 まだ 眠そうな 乗客たちが ホームに 降りた。 Wi-Fi サービスを 利用できます。",
  gb18030: "列车于 早上7点 到达车站， 睡眼惺忪的 乘客们 走上了 潮湿的 站台。 车内提供 Wi-Fi 服务。",
};

function textOf(charset, byteCount) {
  const words = SAMPLES[charset].split(" ");
  const space = charset.startsWith("windows") ? " " : "";
  const characters = [];
  for (let seed = 1, length = 0; length < byteCount;) {
    seed = (seed * 48271) % 0x7fffffff;
    for (const character of words[seed % words.length] + space) {
      if (length < byteCount) characters.push(character);
      length += space || character < "\x80" ? 1 : 2;
    }
  }
  return characters.join("");
}

async function compareSize(bench, charset, label, byteCount, targets) {
  const text = textOf(charset, byteCount);
  const bytes = iconv.encode(text, charset);
  if (decode(bytes, charset) !== text || !bytes.equals(encode(text, charset))) throw new Error(`Wrong ${charset}`);
  const [unit, scale] = targets ? ["MB/s", bytes.length / 1e6] : ["M calls/s", 1e-6];
  const timed = (step) => rate(step, { ms: 120, scale });
  const reading = (step) => timed(() => step().charCodeAt(7));
  const platform = new TextDecoder(charset);
  const exodus = (charset.startsWith("windows") ? createSinglebyteDecoder : createMultibyteDecoder)(charset);
  const decoders = Object.entries({
    "iconv-lite": () => iconv.decode(bytes, charset),
    TextDecoder: () => platform.decode(bytes),
    "@exodus/bytes": () => exodus(bytes),
  });
  await bench.compare(`Decode ${charset}, ${label}`, {
    unit,
    rounds: targets ? 11 : 5,
    target: targets?.decode,
    ours: reading(() => decode(bytes, charset)),
    rivals: Object.fromEntries(
      decoders.filter(([, step]) => step() === text).map(([name, step]) => [name, reading(step)]),
    ),
  });
  await bench.compare(`Encode ${charset}, ${label}`, {
    unit,
    rounds: targets ? 11 : 5,
    target: targets?.encode,
    ours: timed(() => encode(text, charset)),
    rivals: { "iconv-lite": timed(() => iconv.encode(text, charset)) },
  });
}

async function startUpTime(charset) {
  const bytes = iconv.encode(textOf(charset, 40), charset);
  const args = [join(import.meta.dirname, "charset-start-up.mjs"), charset, bytes.toString("hex")];
  const times = [];
  for (let i = 0; i < 21; i++) times.push(Number((await run(process.execPath, args)).stdout));
  return times.sort((a, b) => a - b)[10];
}

const streaming = (megabytes) => `
  import { Writable } from "node:stream";
  import { pipeline } from "node:stream/promises";
  import { createDecodeStream, createEncodeStream, encode } from "@pike/charset";
  const piece = encode("日本語a".repeat(10_000), "shift_jis");
  let [sent, received] = [0, 0];
  await pipeline(
    function* () { for (; sent < ${megabytes}e6; sent += piece.length) yield piece; },
    createDecodeStream("shift_jis"),
    createEncodeStream("euc-jp"),
    new Writable({ write: (bytes, _, done) => done(void (received += bytes.length)) }),
  );
  if (received !== sent) throw new Error("Bytes were lost");`;

export default async function (bench) {
  for (const charset of Object.keys(SAMPLES))
    await compareSize(bench, charset, "long text", 1e6, { decode: 1, encode: 1.2 });
  for (const charset of Object.keys(SAMPLES)) await compareSize(bench, charset, "40 bytes", 40);
  for (const charset of ["windows-1252", "shift_jis", "gb18030"]) {
    await bench.figure(`Start-up, ${charset}`, { unit: "ms", under: 15, measure: () => startUpTime(charset) });
  }
  for (const megabytes of [100, 1000]) {
    await bench.figure(`Peak memory, ${megabytes} MB through a decode and an encode stream`, {
      unit: "MB",
      measure: () => peakMemoryOf(streaming(megabytes)),
    });
  }
}
