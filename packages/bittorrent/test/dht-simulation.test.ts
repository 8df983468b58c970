import { beforeEach, expect, test, vi } from "vitest";
import { Network } from "../src/dht/network.js";
import { createNodeId, distance, isSecureNodeId } from "../src/wire/node-id.js";
import { VirtualNetwork } from "./virtual-network.js";

// Node ids come from `randomBytes`, and the outcome depends on them.
const ids = vi.hoisted(() => ({ drawn: 0 }));
vi.mock("node:crypto", async (importOriginal) => {
  const crypto = await importOriginal();
  const randomBytes = (size) => crypto.createHash("sha256").update(`${ids.drawn++}`).digest().subarray(0, size);
  return { ...crypto, randomBytes };
});
beforeEach(() => void (ids.drawn = 0));

function world() {
  const net = new VirtualNetwork();
  let count = 0;
  function join(routers, options = {}) {
    // Addresses from the range for benchmarks. No datagram leaves memory.
    const host = `198.18.${++count >> 8}.${count & 255}`;
    const bootstrap = routers.map(({ nodes }) => nodes[0].port.local.host);
    return net.runAll([Network.open(net, { host, port: 6881, bootstrap, externalIp: host, ...options }, net.now)])[0];
  }
  return { net, join };
}
const idOf = ({ nodes }) => nodes[0].table.id;

test("1,000 nodes with 20% loss and 20% churn", { timeout: 600_000 }, () => {
  const { net, join } = world();
  net.loss = 0.2;
  const routers = [join([])];
  routers.push(join(routers), join(routers));
  const nodes = [];
  const anyNode = () => nodes[Math.floor(net.random() * nodes.length)];
  while (nodes.length < 997) {
    nodes.push(join(routers));
    net.advance(100);
  }
  net.advance(30_000);
  const hashes = Array.from({ length: 200 }, () => createNodeId());
  net.runAll(hashes.map((hash) => anyNode().search(hash, () => {}, 7000)));
  for (let i = 0; i < 200; i++) {
    nodes[i * 4].close();
    nodes[i * 4] = join(routers);
    net.advance(100);
  }
  net.advance(30_000);

  const seekers = hashes.map(anyNode);
  const results = net.runAll(hashes.map((hash, i) => seekers[i].search(hash, () => {})));
  const share = (isGood) => results.filter((result, i) => result && isGood(result, i)).length / results.length;
  const mean = (name) => results.reduce((sum, result) => sum + (result?.[name] ?? 0), 0) / results.length;
  const closestTo = (hash, seeker) =>
    [...routers, ...nodes]
      .filter((node) => node !== seeker)
      .map(idOf)
      .reduce((a, b) => (distance(a, hash) < distance(b, hash) ? a : b));
  const report = {
    foundPeer: share(({ peers }) => peers.length > 0),
    foundClosestNode: share((result, i) => result.nodes[0]?.id === closestTo(hashes[i], seekers[i])),
    meanHops: mean("hops"),
    mostHops: Math.max(...results.map((result) => result?.hops ?? 0)),
    meanQueries: mean("queries"),
  };
  console.log("DHT simulation:", JSON.stringify(report));
  expect(report.foundPeer).toBeGreaterThan(0.95);
  expect(report.foundClosestNode).toBeGreaterThan(0.65);
  expect(report.meanHops).toBeLessThan(5);
});

test("a node learns its address and takes a secure id, while a false id is kept out", () => {
  const { net, join } = world();
  const strict = [join([], { requireSecureIds: true })];
  for (let i = 0; i < 8; i++) join(strict);
  net.advance(10_000);
  const [learner, fixed] = [join(strict, { externalIp: undefined }), join(strict, { id: "00".repeat(20) })];
  net.advance(10_000);
  expect(isSecureNodeId(idOf(learner), learner.nodes[0].port.local.host)).toBe(true);
  expect(fixed.contacts.map(({ id }) => id)).toContain(idOf(strict[0]));
  expect(strict[0].contacts.map(({ id }) => id)).not.toContain(idOf(fixed));
});
