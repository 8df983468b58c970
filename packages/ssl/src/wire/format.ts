import { CipherSuite } from "./cipher-suites.js";
import { ProtocolVersion } from "./constants.js";

const namesByTable = new WeakMap<object, Map<number, string>>();

/** The name of `value` in a table such as `ExtensionType`. A value that has none is given in hex. */
export function formatConstant(value: number, table: Readonly<Record<string, number>>): string {
  let names = namesByTable.get(table);
  if (!names) namesByTable.set(table, (names = new Map(Object.entries(table).map(([name, each]) => [each, name]))));
  const hex = `0x${value.toString(16).padStart(4, "0")}`;
  // RFC 8701 reserves 0x0a0a, 0x1a1a and so on, for clients to check that servers pass over what they do not know.
  return names.get(value) ?? (/^0x(.a)\1$/.test(hex) ? `GREASE(${hex})` : hex);
}

/** A version's name, such as `"TLSv1.2"` for 0x0303. */
export function formatVersion(version: number): string {
  return formatConstant(version, ProtocolVersion);
}

/** A suite's IANA name, such as `"TLS_AES_128_GCM_SHA256"` for 0x1301. */
export function formatCipherSuite(suite: number): string {
  return formatConstant(suite, CipherSuite);
}
