import { connect, connectSync, serve } from "@pike/net";

export const title = "net: a line over TCP";

export async function startServers() {
  const { host, port } = await serve({}, async (socket) => {
    for await (const line of socket.lines()) await socket.writeLine(line.toUpperCase());
  });
  return { host, port };
}

export function blocking(address) {
  const socket = connectSync(address);
  socket.writeLine("hello");
  console.log(socket.readLine());
  socket.close();
}

export async function awaiting(address) {
  const socket = await connect(address);
  await socket.writeLine("hello");
  console.log(await socket.readLine());
  await socket.close();
}
