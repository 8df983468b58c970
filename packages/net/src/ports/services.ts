import { readFileSync } from "node:fs";
import { TCP_PORTS, UDP_PORTS } from "./table.js";

/** A named port. */
export interface Service {
  /** Its main name, even when it was found by an alias. */
  name: string;
  /** The port number. */
  port: number;
  /** The transport. */
  protocol: "tcp" | "udp";
}

interface Entry extends Service {
  names: string[];
}

let entries: Entry[] | undefined;

/**
 * The services with a name or alias, in any letter case, or with a port number: TCP first, then by port.
 * They come from a built-in table and the system's services file.
 */
export function lookupServices(nameOrPort: string | number): Service[] {
  entries ??= [...fromTable(TCP_PORTS, "tcp"), ...fromTable(UDP_PORTS, "udp"), ...fromSystem()];
  const found = new Map<string, Service>();
  for (const { name, port, protocol, names } of entries) {
    const matches = typeof nameOrPort === "number" ? port === nameOrPort : names.includes(nameOrPort.toLowerCase());
    if (matches && !found.has(protocol + port)) found.set(protocol + port, { name, port, protocol });
  }
  return [...found.values()].sort((a, b) => a.protocol.localeCompare(b.protocol) || a.port - b.port);
}

/** A service's lowest port, for TCP if it has one and no `protocol` is given. `undefined` if the name is unknown. */
export function portOf(name: string, protocol?: "tcp" | "udp"): number | undefined {
  return lookupServices(name).find((service) => !protocol || service.protocol === protocol)?.port;
}

function entryOf(names: string[], port: string, protocol: string): Entry {
  const lowerCase = names.map((name) => name.toLowerCase());
  return { name: names[0], names: lowerCase, port: Number(port), protocol: protocol as Service["protocol"] };
}

function fromTable(table: string, protocol: string): Entry[] {
  return Array.from(table.matchAll(/(\d+):(\S+)/g), ([, port, names]) => entryOf(names.split(","), port, protocol));
}

function fromSystem(): Entry[] {
  const folder = process.platform === "win32" ? `${process.env.SystemRoot}/System32/drivers/etc` : "/etc";
  let text;
  try {
    text = readFileSync(`${folder}/services`, "utf8");
  } catch {
    return []; // Small containers have no such file.
  }
  const lines = text.matchAll(/^[ \t\ufeff]*([^\s#]+)[ \t]+(\d+)\/(tcp|udp)([^#\r\n]*)/gm);
  return Array.from(lines, ([, name, port, protocol, aliases]) =>
    entryOf([name, ...(aliases.match(/\S+/g) ?? [])], port, protocol),
  );
}
