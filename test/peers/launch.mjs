import { spawn } from "node:child_process";
import { randomInt } from "node:crypto";
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { closeSync, openSync, readFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import { join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { which } from "../support/needs.mjs";
import { run } from "../support/process.mjs";

const handedOut = new Set();

/** Ports that are free on 127.0.0.1 for TCP and UDP. They lie below the range that outgoing sockets draw from. */
export async function freePorts(count) {
  const ports = [];
  while (ports.length < count) {
    const port = randomInt(10_000, 32_000);
    const tcp = createServer().listen(port, "127.0.0.1");
    const udp = createSocket("udp4").bind(port, "127.0.0.1");
    const outcomes = await Promise.allSettled([once(tcp, "listening"), once(udp, "listening")]);
    await Promise.all([tcp, udp].map((socket) => new Promise((resolve) => socket.close(resolve))));
    if (outcomes.every(({ status }) => status === "fulfilled") && !handedOut.has(port)) ports.push(port);
    handedOut.add(port);
  }
  return ports;
}

/** Writes cert.pem and key.pem into `folder`: a certificate for localhost and 127.0.0.1 that is its own anchor. */
export async function writeCertificate(folder) {
  const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 30 -subj /CN=localhost";
  const output = "-addext subjectAltName=DNS:localhost,IP:127.0.0.1 -keyout key.pem -out cert.pem";
  await run("openssl", `${request} ${output}`.split(" "), { cwd: folder });
  const [certPath, keyPath] = [join(folder, "cert.pem"), join(folder, "key.pem")];
  return { certPath, keyPath, cert: readFileSync(certPath, "utf8"), key: readFileSync(keyPath, "utf8") };
}

export function accepts(port, host = "127.0.0.1") {
  return new Promise((resolve) => {
    const socket = connect(port, host, () => resolve(true)).on("error", () => resolve(false));
    socket.on("connect", () => socket.destroy());
  });
}

/**
 * Starts a daemon in `folder`, a scratch folder that `stop()` removes, and waits until it is `ready`:
 * a TCP port that accepts, a pattern in its output, or an async predicate.
 */
export async function launch(command, args, { folder, ready, env }) {
  // A file, since a pipe would fill up, and stall the daemon, while a blocking client holds this thread.
  const logPath = join(folder.path, "peer-output.log");
  const log = openSync(logPath, "a");
  const options = { cwd: folder.path, env: { ...process.env, ...env }, stdio: ["ignore", log, log] };
  const child = spawn(which(command) ?? command, args, options);
  closeSync(log);
  const exited = once(child, "exit");
  const output = () => readFileSync(logPath, "utf8");
  const killAtExit = () => child.kill("SIGKILL");
  process.on("exit", killAtExit);

  async function stop(signal = "SIGTERM") {
    child.kill(signal);
    const lastResort = setTimeout(killAtExit, 3000);
    await exited;
    clearTimeout(lastResort);
    process.off("exit", killAtExit);
    // The daemon's own children may go on writing for a moment.
    for (let triesLeft = 100; ; await delay(50)) {
      try {
        return folder.remove();
      } catch (error) {
        if (--triesLeft === 0) throw error;
      }
    }
  }

  const isReady = () =>
    typeof ready === "number" ? accepts(ready) : ready instanceof RegExp ? ready.test(output()) : ready();
  for (const deadline = Date.now() + 30_000; !(await isReady()); await delay(20)) {
    if (child.exitCode === null && child.signalCode === null && Date.now() < deadline) continue;
    const error = new Error(`${command} did not start:\n${output()}`);
    await stop();
    throw error;
  }
  return { pid: child.pid, output, stop: () => stop(), kill: () => stop("SIGKILL") };
}
