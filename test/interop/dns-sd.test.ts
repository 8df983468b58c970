import { beforeAll, describe, expect, test, vi } from "vitest";
import { launchIsolated } from "../peers/namespace.mjs";
import { modes } from "../support/modes.js";
import { lacks, lacksRoot } from "../support/needs.mjs";
import { scratchFolder } from "../support/process.mjs";

const needs = [
  ["avahi-daemon", "avahi-daemon"],
  ["avahi-browse", "avahi-utils"],
  ["dbus-daemon", "dbus"],
  ["ip", "iproute2"],
];

describe.skipIf(needs.some((need) => lacks(...need)) || lacksRoot("Avahi in a network namespace"))("Avahi", () => {
  let seen;
  beforeAll(async () => {
    const url = new URL("dns-sd-scenarios.mjs", import.meta.url).href;
    const peer = await launchIsolated(url, "runInside", { folder: scratchFolder("dns-sd"), ready: () => true });
    try {
      await vi.waitFor(
        () => (seen = JSON.parse(/^result (.*)\n/m.exec(peer.output())?.[1] ?? expect.fail(peer.output()))),
        { timeout: 80_000, interval: 100 },
      );
    } finally {
      await peer.stop();
    }
  }, 90_000);

  test.each(modes)("we resolve and follow its service, $name", ({ name }) => {
    const service = {
      name: "Café 2.0",
      host: "peer.local",
      port: 1234,
      addresses: expect.arrayContaining(["127.0.0.1"]),
      txt: { key: "v", flag: true },
    };
    expect(seen[name]).toMatchObject({
      resolved: service,
      direct: service,
      events: [
        { type: "up", service },
        { type: "down", service },
      ],
    });
  });

  test("it sees our service, its new TXT record and its goodbye", () => {
    expect(seen.announced).toMatchObject({
      updated: expect.stringContaining(`;${seen.announced.host};127.0.0.1;80;"v=2"`),
      watched: expect.stringMatching(/^-;lo;IPv4;Ours;/m),
    });
  });

  test("whoever comes second renames", () => {
    expect(seen.renamed).toBe("Theirs (2)");
    expect(seen.defended).toEqual({
      ours: "First",
      theirs: expect.stringContaining("Established under name 'First #2'"),
    });
  });

  test("our two ends meet over IPv6, and the address has its zone", () => {
    expect(seen.ipv6).toEqual(["fe80::1%right"]);
  });
});
