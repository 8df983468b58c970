import { createClient, createClientSync } from "@pike/lpd";
import { serve } from "@pike/net";

export const title = "lpd: a print job, and the queue";

export async function startServers() {
  let latest = "none";
  const { host, port } = await serve({}, async (socket) => {
    if (!(await socket.readLine()).startsWith("\x02")) return socket.write(`Latest job: ${latest}`);
    await socket.write("\0");
    for await (const line of socket.lines()) {
      await socket.write("\0");
      const file = await socket.readExactly(parseInt(line.slice(1)) + 1);
      if (line.startsWith("\x02")) latest = /^J(.*)/m.exec(new TextDecoder().decode(file))[1];
      await socket.write("\0");
    }
  });
  return { host, port };
}

export function blocking(address) {
  const printer = createClientSync(address);
  printer.sendJob("lp", "Hello\n", { name: "Greeting" });
  console.log(printer.status("lp"));
}

export async function awaiting(address) {
  const printer = createClient(address);
  await printer.sendJob("lp", "Hello\n", { name: "Greeting" });
  console.log(await printer.status("lp"));
}
