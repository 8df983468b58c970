import { onTestFinished } from "vitest";
import { inThread } from "../../../test/support/thread.mjs";

export const ZONE = `$ORIGIN test.
$TTL 60
@ SOA ns admin 1 60 60 600 30
@ NS ns
ns A 127.0.0.1
host.one A 192.0.2.1
host.two A 192.0.2.2
only.two A 192.0.2.3
only.one TXT "no address"
brief 1 A 192.0.2.4
never 0 A 192.0.2.5
loop CNAME loop2
loop2 CNAME loop
mail MX 20 b
mail MX 10 a
nomail MX 0 .
_s._tcp SRV 1 90 1 heavy
_s._tcp SRV 1 10 2 light
_s._tcp SRV 2 99 3 spare
`;

/** Our server with {@link ZONE} in another thread. `onQuery(query, peer, seen)` is sent as text. */
export async function zoneServer(onQuery = () => undefined) {
  const peer = await inThread(
    async (require, zone, source) => {
      const { parseZone, serve } = require("@pike/dns");
      const handle = (0, eval)(`(${source})`);
      const seen = [];
      const onQuery = (query, peer) => {
        seen.push({ ...query.questions[0], ...peer, id: query.id, hasEdns: Boolean(query.edns) });
        return handle(query, peer, seen);
      };
      const { port } = await serve({ records: parseZone(zone), onQuery, allowTransfer: ["127.0.0.1"] });
      return { port, seen: () => seen };
    },
    ZONE,
    String(onQuery),
  );
  onTestFinished(peer.stop);
  return { ...peer, address: `127.0.0.1:${peer.port}` };
}

/** A bare UDP socket in another thread. `onQuery(query, { send, sendFromElsewhere })` is sent as text. */
export async function udpPeer(onQuery) {
  const peer = await inThread(async (require, source) => {
    const { decodeMessage, encodeMessage } = require("@pike/dns");
    const handle = (0, eval)(`(${source})`);
    const [socket, other] = [0, 1].map(() => require("node:dgram").createSocket("udp4").bind(0, "127.0.0.1"));
    await Promise.all([socket, other].map((each) => require("node:events").once(each, "listening")));
    socket.on("message", (bytes, { port }) => {
      const query = decodeMessage(bytes);
      const sender = (from) => (changes) =>
        from.send(encodeMessage({ ...query, type: "response", ...changes }), port, "127.0.0.1");
      handle(query, { send: sender(socket), sendFromElsewhere: sender(other) });
    });
    return { port: socket.address().port };
  }, String(onQuery));
  onTestFinished(peer.stop);
  return `127.0.0.1:${peer.port}`;
}
