/**
 * Identifier octets of the universal types that protocols use. Other classes are written as their octet:
 * `0x60 | n` is a constructed `[APPLICATION n]`, and `0x80 | n` a primitive `[n]`.
 */
export const Tag: Readonly<
  Record<
    "BOOLEAN" | "INTEGER" | "BIT_STRING" | "OCTET_STRING" | "NULL" | "OID" | "ENUMERATED" | "SEQUENCE" | "SET",
    number
  >
> = {
  BOOLEAN: 0x01,
  INTEGER: 0x02,
  BIT_STRING: 0x03,
  OCTET_STRING: 0x04,
  NULL: 0x05,
  OID: 0x06,
  ENUMERATED: 0x0a,
  SEQUENCE: 0x30,
  SET: 0x31,
};
