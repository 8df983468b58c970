import { connect, connectSync } from "@pike/ldap";
import { Client } from "ldapts";
import { admin, people, startSlapd, suffix } from "../peers/slapd.mjs";
import { peakMemoryOf, timeOf } from "./harness/bench.mjs";

export const method =
  "slapd on loopback, bound as its administrator, with entries of seven attributes in pages of 1,000. " +
  "Each client collects the whole result, and reads `mail` from every entry. Memory is the peak of a new process that iterates.";

const BASE = `ou=people,${suffix}`;

export default async function (bench) {
  const slapd = bench.use(await startSlapd({ ldif: people("people", 20_000) }));
  const rival = new Client({ url: slapd.url });
  await rival.bind(admin.user, admin.password);
  const entryRate = (search) => async () => {
    const ms = await timeOf(async () => {
      if ((await search()).filter(Boolean).length !== 20_000) throw new Error("Entries are missing");
    });
    return 20_000_000 / ms;
  };
  const ldapts = entryRate(async () =>
    (await rival.search(BASE, { paged: { pageSize: 1000 } })).searchEntries.map(({ mail }) => mail),
  );
  for (const [name, open, target] of [
    ["async", connect, 1.5],
    ["blocking", connectSync, 1],
  ]) {
    const client = await open(slapd.url, { auth: admin });
    const ours = entryRate(async () => (await client.search(BASE)).map((entry) => entry.get("mail")));
    await bench.compare(`Search 20,000 entries, ${name}`, { unit: "entries/s", ours, rivals: { ldapts }, target });
    await client.close();
  }
  await rival.unbind();

  let large;
  for (const [name, entryPoint] of [
    ["async", "connect"],
    ["blocking", "connectSync"],
  ]) {
    const peakFor = (url, count) =>
      peakMemoryOf(`
      import { ${entryPoint} as open } from "@pike/ldap";
      let count = 0;
      for await (const entry of (await open("${url}")).iterate("${BASE}")) if (entry.get("mail")) count++;
      if (count !== ${count}) throw new Error("Entries are missing");`);
    await bench.figure(`Memory to iterate 20,000 entries, ${name}`, {
      unit: "MB",
      measure: () => peakFor(slapd.url, 20_000),
    });
    await bench.figure(`Memory to iterate 200,000 entries, ${name}`, {
      unit: "MB",
      under: 150,
      async measure() {
        large ??= bench.use(await startSlapd({ ldif: people("people", 200_000) }));
        return peakFor(large.url, 200_000);
      },
    });
  }
}
