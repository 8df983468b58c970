import { lookup, lookupSync } from "@pike/ident";
import { connect, connectSync, serve } from "@pike/net";

export const title = "ident: who owns the far end of a connection";

export async function startServers() {
  const service = await serve({}, async (socket) => void (await socket.read()));
  const identd = await serve({}, async (socket) =>
    socket.writeLine(`${await socket.readLine()} : USERID : UNIX : ann`),
  );
  return { address: { host: service.host, port: service.port }, port: identd.port };
}

export function blocking({ address, port }) {
  const socket = connectSync(address);
  console.log(`The service runs as ${lookupSync(socket, { port }).user}`);
  socket.close();
}

export async function awaiting({ address, port }) {
  const socket = await connect(address);
  console.log(`The service runs as ${(await lookup(socket, { port })).user}`);
  await socket.close();
}
