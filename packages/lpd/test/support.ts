/**
 * For `scriptedPeer`: a spooler that notes what it gets. At step `data.failAt` it sends `data.failure` and hangs up.
 * `data.tls` has a certificate and a key, to start with TLS.
 */
export function spooler(socket, { require, state, data }) {
  if (data.tls)
    socket = new (require("node:tls").TLSSocket)(socket, { isServer: true, ...data.tls }).on("error", () => {});
  const parts = (state.parts = []);
  let input = "";
  let size;
  socket.setEncoding("latin1").on("data", (text) => {
    input += text;
    for (let end; (end = size ?? input.indexOf("\n")) >= 0 && end < input.length;) {
      const part = input.slice(0, end);
      input = input.slice(end + 1);
      parts.push(part);
      if (parts.length === data.failAt) return socket.end(data.failure);
      if (parts[0][0] !== "\x02") return socket.end(data.answer ?? "");
      size = size === undefined && parts.length > 1 ? parseInt(part.slice(1)) : undefined;
      socket.write("\0");
    }
  });
}
