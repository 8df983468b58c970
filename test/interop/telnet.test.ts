import { connect, connectSync, OptionCode, serve } from "@pike/telnet";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { startTelnetd } from "../peers/telnetd.mjs";
import { modes } from "../support/modes.js";
import { lacks } from "../support/needs.mjs";
import { run, scratchFolder } from "../support/process.mjs";

// It runs no command of the client's, since any user of the machine can reach the port.
const DEVICE = `#!/bin/sh
while printf 'device> ' && read -r line; do echo "[$line] $TERM $(stty size)"; done
`;

describe.skipIf(lacks("/usr/sbin/telnetd", "inetutils-telnetd") || lacks("socat", "socat"))("inetutils telnetd", () => {
  test.for(modes.flatMap((mode) => [false, true].map((binary) => ({ ...mode, binary }))))(
    "is scripted, $name, binary $binary",
    async ({ pick, binary }) => {
      const folder = scratchFolder("device");
      onTestFinished(folder.remove);
      writeFileSync(join(folder.path, "device"), DEVICE, { mode: 0o755 });
      const { port, stop } = await startTelnetd(join(folder.path, "device"));
      onTestFinished(stop);
      const terminal = { terminalType: "vt100", windowSize: { columns: 255, rows: 40 } };
      const client = await pick(connect, connectSync)({ host: "127.0.0.1", port, binary, ...terminal });
      await client.waitFor("device> ");
      await client.writeLine("café");
      expect((await client.waitFor(/> $/)).before).toContain("[café] vt100 40 255\r\n");
      await client.setWindowSize({ columns: 100, rows: 30 });
      await client.writeLine("again");
      const { before, captures } = await client.waitFor(/\[again] \w+ (\d+) (\d+)\r/);
      expect(captures).toEqual(["30", "100"]);
      expect(before, "an empty line that was never sent").not.toContain("[]");
      expect(client.isEnabled("local", OptionCode.BINARY)).toBe(true);
      await client.close();
    },
  );
});

// Runs the client on a terminal, types each answer at its prompt, and prints what the terminal showed.
const TYPIST = `
import fcntl, json, os, pty, struct, sys, termios
pid, fd = pty.fork()
if pid == 0:
    fcntl.ioctl(0, termios.TIOCSWINSZ, struct.pack("HHHH", 31, 97, 0, 0))
    os.execvp("inetutils-telnet", ["telnet", "127.0.0.1", sys.argv[1]])
shown = b""
for prompt, keys in json.loads(sys.argv[2]):
    while prompt.encode() not in shown: shown += os.read(fd, 4096)
    os.write(fd, keys.encode())
sys.stdout.buffer.write(shown)
`;

describe.skipIf(lacks("inetutils-telnet", "inetutils-telnet") || lacks("python3", "python3"))(
  "inetutils telnet",
  () => {
    test.each([
      ["server", "\x1b[A\x1b[D!\r", "ad!a"],
      ["client", "last\r", "last"],
    ])("types, edits and hides a password, with editing on the %s", async (lineEditing, keys, last) => {
      const seen = [];
      const server = await serve({ lineEditing, negotiationTimeout: 10_000 }, async (session) => {
        seen.push(session.terminalType, session.windowSize, await session.readLine({ prompt: "Name: " }));
        seen.push(
          await session.readLine({ prompt: "Password: ", hidden: true }),
          await session.readLine({ prompt: "More: " }),
        );
        await session.writeLine("Goodbye");
      });
      onTestFinished(() => server.close());
      const script = [
        ["Name: ", "adx\x7fa\r"],
        ["Password: ", "hunter2\r"],
        ["More: ", keys],
        ["Goodbye", ""],
      ];
      const { stdout } = await run("python3", ["-c", TYPIST, `${server.port}`, JSON.stringify(script)], {
        env: { TERM: "xterm" },
        timeout: 20_000,
      });
      expect(seen).toEqual(["xterm", { columns: 97, rows: 31 }, "ada", "hunter2", last]);
      expect(stdout).toContain("Name: ad");
      expect(stdout).not.toContain("hunter2");
    });
  },
);
