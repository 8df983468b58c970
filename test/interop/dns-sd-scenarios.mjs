// Runs inside the namespaces that dns-sd.test.ts makes, and prints what each scenario saw.
import { announce, browse, browseSync, resolve, resolveSync } from "@pike/dns-sd";
import { networkInterfaces } from "node:os";
import { setTimeout as delay } from "node:timers/promises";
import { publish, startAvahi } from "../peers/avahi.mjs";
import { launch } from "../peers/launch.mjs";
import { run, scratchFolder } from "../support/process.mjs";

const patient = { timeout: 15_000, interfaces: ["lo"] };

async function finding(type, browseIn, resolveIn) {
  const published = await publish(`--subtype=_big._sub.${type}`, "Café 2.0", type, "1234", "Key=v", "flag");
  const resolved = await resolveIn("Café 2.0", type, patient);
  const direct = await resolveIn("Café 2.0", type, { ...patient, unicast: { host: "127.0.0.1" } });
  const events = [];
  for await (const event of browseIn(type, { ...patient, subtype: "_big" })) {
    events.push(event);
    if (event.type === "down") break;
    await published.stop();
  }
  return { resolved, direct, events };
}

async function announcing() {
  const service = await announce({ name: "Ours", type: "_ours._tcp", port: 80, txt: { v: 1 }, ...patient });
  const watcher = await launch("avahi-browse", ["-rp", "_ours._tcp"], {
    folder: scratchFolder("browse"),
    ready: /^=.*"v=1"/m,
  });
  service.updateTxt({ v: 2 });
  let updated;
  do updated = (await run("avahi-browse", ["-rtp", "_ours._tcp"])).stdout;
  while (updated.includes('"v=1"') || !updated.includes('"v=2"'));
  await service.close();
  while (!/^-/m.test(watcher.output())) await delay(50);
  return { host: service.host, updated, watched: watcher.output() };
}

async function renaming() {
  await publish("Theirs", "_clash._tcp", "1");
  const late = await announce({ name: "Theirs", type: "_clash._tcp", port: 2, ...patient });
  await late.close();
  return late.name;
}

async function defending() {
  const first = await announce({ name: "First", type: "_clash._tcp", port: 3, ...patient });
  const theirs = (await publish("First", "_clash._tcp", "4")).output();
  await first.close();
  return { ours: first.name, theirs };
}

async function overIpv6() {
  const commands = [
    "link add left type veth peer name right",
    ...["left", "right"].flatMap((name, index) => [
      `link set ${name} addrgenmode none up`,
      `address add fe80::${index + 1}/64 dev ${name} nodad`,
    ]),
  ];
  await run("ip", ["-batch", "-"], { input: `${commands.join("\n")}\n` });
  // The system lists each end only once it has noticed that end's carrier.
  while (!networkInterfaces().left || !networkInterfaces().right) await delay(50);
  const service = await announce({ name: "Six", type: "_six._tcp", port: 6, interfaces: ["left"] });
  const found = await resolve("Six", "_six._tcp", { ...patient, interfaces: ["right"] });
  await service.close();
  return found.addresses;
}

export async function runInside() {
  // So that all scratch folders go with the one that the test removes.
  process.env.TMPDIR = process.cwd();
  await startAvahi();
  const settle = (scenario) => Promise.race([scenario, delay(20_000, "timed out")]).catch((error) => error.stack);
  // First, while ours is not among the sockets that a direct query to port 5353 may reach.
  const [async, blocking] = [
    await settle(finding("_async._tcp", browse, resolve)),
    await settle(finding("_blocking._tcp", browseSync, resolveSync)),
  ];
  const [announced, renamed, defended, ipv6] = await Promise.all(
    [announcing(), renaming(), defending(), overIpv6()].map(settle),
  );
  console.log(`result ${JSON.stringify({ async, blocking, announced, renamed, defended, ipv6 })}`);
}
