// A look-up in the manner of dig. It has no `await`: every call blocks.
import { createClientSync, formatRecord, reverseName } from "@pike/dns";
import { readFileSync } from "node:fs";
import { command, numberOption, UsageError } from "./lib/command.mjs";

const USAGE = `
Usage: node dig.mjs [options] [@server] name [type]

  @server        1.2.3.4, 1.2.3.4:5353, tcp://…, tls://… or https://…; by default the system's
  type           A by default; AXFR transfers the zone
  -x, --reverse  name is an IP address, whose PTR record is wanted
  --short        print only the answers' data
  --dnssec       ask for signatures
  --ca FILE      also trust this issuer, for tls:// and https://
  --timeout S    give up after S seconds (10)`;

const OPTIONS = {
  reverse: { type: "boolean", short: "x" },
  short: { type: "boolean" },
  dnssec: { type: "boolean" },
  ca: { type: "string" },
  timeout: { type: "string", default: "10" },
};

command(USAGE, OPTIONS, (options, words) => {
  const servers = words.filter((word) => word.startsWith("@")).map((word) => word.slice(1));
  const [name, type = options.reverse ? "PTR" : "A", extra] = words.filter((word) => !word.startsWith("@"));
  if (name === undefined || extra !== undefined) throw new UsageError("Give one name, and at most one type");

  const dns = createClientSync({
    servers: servers.length > 0 ? servers : undefined,
    timeout: 1000 * numberOption(options.timeout, "timeout", 0.001),
    tls: options.ca ? { extraCa: readFileSync(options.ca) } : undefined,
  });
  const print = (record) => console.log(formatRecord(record).replace(options.short ? /^(\S+\s+){4}/ : "", ""));

  if (type.toUpperCase() === "AXFR") return dns.transfer(name).forEach(print);
  const edns = options.dnssec ? { dnssecOk: true } : undefined;
  const reply = dns.query(options.reverse ? reverseName(name) : name, type.toUpperCase(), { edns });
  if (options.short) return reply.answers.forEach(print);

  const flags = Object.keys(reply.flags).filter((flag) => reply.flags[flag]);
  console.log(`;; status: ${reply.rcode}, flags: ${flags.join(" ")}`);
  const sections = { ANSWER: reply.answers, AUTHORITY: reply.authorities, ADDITIONAL: reply.additionals };
  for (const [title, records] of Object.entries(sections)) {
    if (records.length > 0) console.log(`\n;; ${title}`);
    records.forEach(print);
  }
});
