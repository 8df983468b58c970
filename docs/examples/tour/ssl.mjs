import { connect, connectSync, Context, createCertificate, inspectCertificate, serve } from "@pike/ssl";

export const title = "ssl: a private CA, a server and a resumed session";

export async function startServers() {
  const ca = await createCertificate({ names: ["Tour CA"], isCa: true });
  const tls = new Context(await createCertificate({ names: ["localhost", "127.0.0.1"], issuer: ca }));
  const { host, port } = await serve({ tls }, async (socket) => {
    for await (const line of socket.lines()) await socket.writeLine(line.toUpperCase());
  });
  return { host, port, ca: ca.cert };
}

export function blocking({ host, port, ca }) {
  const socket = connectSync({ host, port, tls: { ca } });
  socket.writeLine("hello");
  const { issuer } = inspectCertificate(socket.tls.peerChain[0]);
  console.log(`${socket.readLine()} over ${socket.tls.version}, vouched for by ${issuer.commonName}`);
  socket.close();
}

export async function awaiting({ host, port, ca }) {
  const tls = new Context({ ca });
  for (const word of ["first", "second"]) {
    const socket = await connect({ host, port, tls });
    await socket.writeLine(word);
    console.log(`${await socket.readLine()}: ${socket.tls.isResumed ? "a resumed session" : "a full handshake"}`);
    await socket.close();
  }
}
