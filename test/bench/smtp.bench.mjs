import { connect } from "@pike/net";
import { composeMailSync, createPool, createPoolSync } from "@pike/smtp";
import { truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import nodemailer from "nodemailer";
import { freePorts } from "../peers/launch.mjs";
import { startSmtpSink } from "../peers/smtp-sink.mjs";
import { run, scratchFolder } from "../support/process.mjs";
import { inThread } from "../support/thread.mjs";
import { peakMemoryOf, rate, timeOf } from "./harness/bench.mjs";

export const method =
  "Sending composes a 2 KB text mail and gives it to Postfix's smtp-sink over kept connections. nodemailer is pooled, " +
  "with no limit on messages for a connection. " +
  "Receiving takes 2 KB messages from smtp-source over 10 kept connections, a command at a time, and then from a bare client that pipelines. Both servers collect each body. " +
  "Memory is the peak of the whole process.";

const mail = {
  from: "Ann <ann@example.test>",
  to: "bo@example.test",
  subject: "A report",
  text: `${"word ".repeat(13)}\n`.repeat(31),
};

export default async function (bench) {
  const sink = bench.use(await startSmtpSink({ keeps: false }));
  await sending(bench, sink);
  await receiving(bench);
  await memory(bench, sink);
}

async function sending(bench, { url, port }) {
  for (const [title, create, maxConnections] of [
    ["Send on 1 connection, async", createPool, 1],
    ["Send on 1 connection, blocking", createPoolSync, 1],
    ["Send on 5 connections, async", createPool, 5],
  ]) {
    const settings = { host: "127.0.0.1", port, pool: true, maxConnections, maxMessages: Infinity };
    const pools = [create(url, { maxConnections }), nodemailer.createTransport(settings)];
    const scale = maxConnections === 1 ? 1 : 20;
    const speed = (send) =>
      rate(scale === 1 ? send : () => Promise.all(Array.from({ length: scale }, send)), { scale });
    await bench.compare(title, {
      unit: "mails/s",
      target: 2,
      rounds: 3,
      ours: speed(() => pools[0].send(mail)),
      rivals: {
        nodemailer: speed(() => pools[1].sendMail(mail)),
      },
    });
    for (const pool of pools) await pool.close();
  }
}

async function receiving(bench) {
  const ours = await inThread(async (require) => ({
    port: (await require("@pike/smtp").serve({ domains: ["*"], onMessage() {} })).port,
  }));
  const rival = await inThread(async (require) => {
    const onData = (stream, _session, done) => {
      const chunks = [];
      stream.on("data", (chunk) => chunks.push(chunk)).on("end", () => (Buffer.concat(chunks), done()));
    };
    const server = new (require("smtp-server").SMTPServer)({
      authOptional: true,
      disableReverseLookup: true,
      disabledCommands: ["STARTTLS"],
      onData,
    });
    await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
    return { port: server.server.address().port };
  });
  // Enough messages that smtp-server's pause of 100 ms before each greeting weighs little.
  const speed =
    ({ port }) =>
    async () =>
      10_000_000 /
      (await timeOf(() =>
        run("smtp-source", `-d -s 10 -m 10000 -l 2048 -M c.test -f a@x.test -t b@x.test 127.0.0.1:${port}`.split(" ")),
      ));
  await bench.compare("Receive from smtp-source", {
    unit: "mails/s",
    target: 1.5,
    rounds: 3,
    ours: speed(bench.use(ours)),
    rivals: { "smtp-server": speed(bench.use(rival)) },
  });
  await bench.compare("Receive, pipelined", {
    unit: "mails/s",
    target: 1.5,
    rounds: 3,
    ours: () => pipelined(ours),
    rivals: { "smtp-server": () => pipelined(rival) },
  });
}

/** Mails a second from a bare client. Connecting is not timed. */
async function pipelined({ port }) {
  const raw = Buffer.concat([composeMailSync(mail), Buffer.from(".\r\n")]);
  const sockets = await Promise.all(Array.from({ length: 10 }, () => connect({ host: "127.0.0.1", port })));
  async function exchange(socket, data, ...codes) {
    await socket.write(data);
    for (const code of codes) if ((await socket.readReply()).code !== code) throw new Error(`Expected ${code}`);
  }
  await Promise.all(
    sockets.map(async (socket) => (await socket.readReply(), exchange(socket, "EHLO c.test\r\n", 250))),
  );
  async function sendAll(socket) {
    for (let i = 0; i < 1000; i++) {
      await exchange(socket, "MAIL FROM:<a@x.test>\r\nRCPT TO:<b@x.test>\r\nDATA\r\n", 250, 250, 354);
      await exchange(socket, raw, 250);
    }
  }
  const ms = await timeOf(() => Promise.all(sockets.map(sendAll)));
  for (const socket of sockets) await socket.close();
  return 10_000_000 / ms;
}

async function memory(bench, { url }) {
  const folder = scratchFolder("smtp-bench");
  bench.use({ stop: folder.remove });
  const path = join(folder.path, "large.bin");
  writeFileSync(path, "");
  truncateSync(path, 200e6);
  const large = JSON.stringify({ ...mail, attachments: [{ path }] });
  const figure = (title, source) =>
    bench.figure(title, { unit: "MB", under: 150, measure: () => peakMemoryOf(source) });
  for (const [name, send] of [
    ["async", "sendMail"],
    ["blocking", "sendMailSync"],
  ]) {
    await figure(
      `Memory to send a 200 MB attachment, ${name}`,
      `import { ${send} } from "@pike/smtp"; await ${send}("${url}", ${large});`,
    );
  }
  const [port] = await freePorts(1);
  await figure(
    "Memory to receive a 200 MB message",
    `import { serve } from "@pike/smtp";
    import { run } from "./support/process.mjs";
    let size = 0;
    const onMessageStream = async ({ body }) => { for await (const chunk of body) size += chunk.length; };
    const server = await serve({ port: ${port}, domains: ["*"], maxMessageBytes: Infinity, onMessageStream });
    await run("smtp-source", "-l 200000000 -M c.test -f a@x.test -t b@x.test 127.0.0.1:${port}".split(" "));
    await server.close();
    if (size < 200e6) throw new Error("Bytes are missing");`,
  );
}
