// Exports a directory's entries as LDIF or CSV, in constant memory.
import { connect, streamLdif } from "@pike/ldap";
import { createWriteStream, openSync, readFileSync, renameSync, rmSync } from "node:fs";
import { pipeline } from "node:stream/promises";
import { command, UsageError } from "./lib/command.mjs";

const USAGE = `
Usage: node ldap-export.mjs [options] URL BASE [attribute…]

  --csv            write CSV, with a column for each attribute named; by default LDIF
  --filter FILTER  which entries (all)
  --bind DN        log in, with the password in LDAP_PASSWORD
  --starttls       upgrade an ldap:// connection to TLS
  --ca FILE        also trust this issuer
  --output FILE    by default standard output. The file appears only once it is whole

In CSV, several values share a cell on lines of their own, and binary values are base64. A cell that a
spreadsheet would take for a formula gets a ' in front, so that it stays text.`;

const OPTIONS = {
  csv: { type: "boolean" },
  filter: { type: "string" },
  bind: { type: "string" },
  starttls: { type: "boolean" },
  ca: { type: "string" },
  output: { type: "string" },
};

command(USAGE, OPTIONS, async (options, [url, base, ...attributes]) => {
  const password = process.env.LDAP_PASSWORD;
  if (base === undefined) throw new UsageError("Give a URL and a base DN");
  if (options.csv && attributes.length === 0) throw new UsageError("CSV needs the attributes for its columns");
  if (options.bind && !password) throw new UsageError("--bind needs the password in LDAP_PASSWORD");

  const ldap = await connect(url, {
    auth: options.bind ? { user: options.bind, password } : undefined,
    tls: options.ca ? { extraCa: readFileSync(options.ca) } : options.starttls,
  });
  try {
    const entries = ldap.iterate(base, { filter: options.filter, attributes });
    await writeOut(options.csv ? csvLines(entries, attributes) : streamLdif(entries), options.output);
    for (const referral of entries.referrals) console.error(`Not exported, since another server has it: ${referral}`);
  } finally {
    await ldap.close();
  }
});

async function writeOut(text, path) {
  if (path === undefined) return pipeline(text, process.stdout, { end: false });
  const partial = `${path}.${process.pid}.part`;
  const fd = openSync(partial, "wx", 0o600);
  try {
    await pipeline(text, createWriteStream(partial, { fd }));
    renameSync(partial, path);
  } finally {
    rmSync(partial, { force: true });
  }
}

async function* csvLines(entries, columns) {
  // Without the byte-order mark, Excel reads UTF-8 as a legacy code page.
  yield `\ufeff${csvLine(["dn", ...columns])}`;
  for await (const entry of entries) {
    const values = new Map(Array.from(entry, ([name, list]) => [name.toLowerCase(), list.map(textOf)]));
    yield csvLine([entry.dn, ...columns.map((name) => values.get(name.toLowerCase())?.join("\n") ?? "")]);
  }
}

function textOf(value) {
  return typeof value === "string" ? value : Buffer.from(value).toString("base64");
}

function csvLine(cells) {
  const inert = cells.map((cell) => cell.replace(/^(?=\s*[=+\-@]|[\t\r])/, "'"));
  return `${inert.map((cell) => `"${cell.replaceAll('"', '""')}"`).join(",")}\r\n`;
}
