import { sendMail } from "@pike/smtp";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, readlinkSync } from "node:fs";
import { hostname } from "node:os";
import { setTimeout as delay } from "node:timers/promises";

const GRACE_MS = 5000;
// Several URLs of one server fail together, and must not restart it once each.
const QUIET_AFTER_RESTART_MS = 10_000;
const lastRestarts = new Map();

/** The functions for action names. What would make one fail is refused now, and not in the middle of the night. */
export function actionsFor(names, { rc }, pidFile, custom) {
  const known = { y: mail, r: (...args) => restart(pidFile, ...args), n: () => {}, ...custom };
  return new Map(
    names.map((name) => {
      const action = Object.hasOwn(known, name) && known[name];
      if (typeof action !== "function") throw new Error(`Unknown action "${name}"; choose from: ${Object.keys(known)}`);
      if (action === mail && !rc.adminemail) throw new Error("The action y needs AdminEmail");
      if (name === "r" && !custom.r && !pidFile && !rc.restartcommand) {
        throw new Error("The action r needs --pid_file or RestartCommand");
      }
      return [name, action];
    }),
  );
}

async function mail(message, rc, host, port, standDown) {
  await sendMail(rc.mailserver ?? "smtp://localhost", {
    from: rc.mailfrom ?? `watchdog@${hostname()}`,
    to: rc.adminemail,
    subject: `Watchdog: ${host}:${port} ${standDown ? "is back" : "is failing"}`,
    text: `${message}\n`,
  });
}

async function restart(pidFile, _message, rc, host, port, standDown) {
  const server = `${host}:${port}`;
  if (standDown || Date.now() - (lastRestarts.get(server) ?? 0) < QUIET_AFTER_RESTART_MS) return;
  lastRestarts.set(server, Date.now());
  if (pidFile && existsSync(pidFile)) {
    const pid = Number(readFileSync(pidFile, "utf8").trim().split("\n")[0]);
    // To the system, 0 and negative ids mean whole groups of processes.
    if (!Number.isInteger(pid) || pid <= 1) throw new Error(`${pidFile} holds no process id`);
    await end(pid);
  }
  if (/^(yes|true|1)$/i.test(rc.killporthogs)) await Promise.all(listenersOn(port).map(end));
  if (!rc.restartcommand) return;
  const child = spawn(rc.restartcommand, { shell: true, detached: true, stdio: "ignore" });
  // The command may be the server itself, so only an early failure can be seen.
  const [status] = await Promise.race([once(child, "exit"), delay(1000, [0])]);
  child.unref();
  if (status !== 0) throw new Error(`RestartCommand exited with ${status}`);
}

async function end(pid) {
  try {
    process.kill(pid, "SIGTERM");
    for (let waited = 0; waited < GRACE_MS; waited += 50) await delay(50, process.kill(pid, 0));
    process.kill(pid, "SIGKILL");
  } catch (error) {
    if (error.code !== "ESRCH") throw error;
  }
}

/** The ids of the processes that listen on a TCP port, from Linux's /proc. */
function listenersOn(port) {
  const LISTEN = "0A";
  const sockets = ["/proc/net/tcp", "/proc/net/tcp6"]
    .filter(existsSync)
    .flatMap((table) => readFileSync(table, "utf8").trim().split("\n"))
    .map((row) => row.trim().split(/\s+/))
    .filter(([, local, , state]) => state === LISTEN && parseInt(local.split(":")[1], 16) === port)
    .map((fields) => `socket:[${fields[9]}]`);
  const unlessGone = (look) => {
    try {
      return look();
    } catch {
      return false; // It has ended or been closed, or is someone else's.
    }
  };
  const isOne = (link) => unlessGone(() => sockets.includes(readlinkSync(link)));
  const holdsOne = (pid) =>
    unlessGone(() => readdirSync(`/proc/${pid}/fd`).some((fd) => isOne(`/proc/${pid}/fd/${fd}`)));
  return sockets.length === 0
    ? []
    : readdirSync("/proc")
        .map(Number)
        .filter((pid) => pid > 1 && holdsOne(pid));
}
