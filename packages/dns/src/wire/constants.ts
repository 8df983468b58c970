/** The number of each record type, by its mnemonic. */
// prettier-ignore
export const RecordType: Readonly<Record<string, number>> = Object.freeze({
  A: 1, NS: 2, MD: 3, MF: 4, CNAME: 5, SOA: 6, MB: 7, MG: 8, MR: 9, NULL: 10, WKS: 11, PTR: 12, HINFO: 13, MINFO: 14,
  MX: 15, TXT: 16, RP: 17, AFSDB: 18, X25: 19, ISDN: 20, RT: 21, NSAP: 22, "NSAP-PTR": 23, SIG: 24, KEY: 25, PX: 26,
  GPOS: 27, AAAA: 28, LOC: 29, NXT: 30, EID: 31, NIMLOC: 32, SRV: 33, ATMA: 34, NAPTR: 35, KX: 36, CERT: 37, A6: 38,
  DNAME: 39, SINK: 40, OPT: 41, APL: 42, DS: 43, SSHFP: 44, IPSECKEY: 45, RRSIG: 46, NSEC: 47, DNSKEY: 48, DHCID: 49,
  NSEC3: 50, NSEC3PARAM: 51, TLSA: 52, SMIMEA: 53, HIP: 55, CDS: 59, CDNSKEY: 60, OPENPGPKEY: 61, CSYNC: 62,
  ZONEMD: 63, SVCB: 64, HTTPS: 65, DSYNC: 66, HHIT: 67, BRID: 68, SPF: 99, UINFO: 100, UID: 101, GID: 102,
  UNSPEC: 103, NID: 104, L32: 105, L64: 106, LP: 107, EUI48: 108, EUI64: 109, TKEY: 249, TSIG: 250, IXFR: 251,
  AXFR: 252, MAILB: 253, MAILA: 254, ANY: 255, URI: 256, CAA: 257, AVC: 258, AMTRELAY: 260, RESINFO: 261, WALLET: 262,
  TA: 32768, DLV: 32769,
});

/** The number of each class, by its mnemonic. */
// prettier-ignore
export const RecordClass: Readonly<Record<string, number>> = Object.freeze({
  IN: 1, CS: 2, CH: 3, HS: 4, NONE: 254, ANY: 255,
});

/** The number of each response code, by its mnemonic. */
// prettier-ignore
export const Rcode: Readonly<Record<string, number>> = Object.freeze({
  NOERROR: 0, FORMERR: 1, SERVFAIL: 2, NXDOMAIN: 3, NOTIMP: 4, REFUSED: 5, YXDOMAIN: 6, YXRRSET: 7, NXRRSET: 8,
  NOTAUTH: 9, NOTZONE: 10, BADVERS: 16, BADKEY: 17, BADTIME: 18, BADMODE: 19, BADNAME: 20, BADALG: 21, BADTRUNC: 22,
  BADCOOKIE: 23,
});

/** The number of each DNSSEC algorithm, by its mnemonic. */
// prettier-ignore
export const DnssecAlgorithm: Readonly<Record<string, number>> = Object.freeze({
  RSAMD5: 1, DH: 2, DSA: 3, ECC: 4, RSASHA1: 5, NSEC3DSA: 6, NSEC3RSASHA1: 7, RSASHA256: 8, RSASHA512: 10, ECCGOST: 12,
  ECDSAP256SHA256: 13, ECDSAP384SHA384: 14, ED25519: 15, ED448: 16, INDIRECT: 252, PRIVATEDNS: 253, PRIVATEOID: 254,
});

/** Mnemonics and their numbers. A number that has none is written after a prefix, as in `TYPE999` (RFC 3597 §5). */
export class Registry {
  readonly #codes: Map<string, number>;
  readonly #names: Map<number, string>;

  constructor(
    codes: Readonly<Record<string, number>>,
    readonly what: string,
    readonly prefix: string,
    readonly max = 0xffff,
  ) {
    this.#codes = new Map(Object.entries(codes));
    this.#names = new Map(Object.entries(codes).map(([name, code]) => [code, name]));
  }

  nameOf(code: number): string {
    return this.#names.get(code) ?? this.prefix + code;
  }

  find(name: string): number | undefined {
    const upper = name.toUpperCase();
    const known = this.#codes.get(upper);
    if (known !== undefined || !upper.startsWith(this.prefix)) return known;
    const digits = upper.slice(this.prefix.length);
    return /^\d{1,5}$/.test(digits) && Number(digits) <= this.max ? Number(digits) : undefined;
  }

  codeOf(name: string | number): number {
    const code = typeof name === "string" ? (this.#codes.get(name) ?? this.find(name)) : name;
    if (typeof code === "number" && (code & this.max) === code) return code;
    throw new TypeError(`${JSON.stringify(name)} is not a known ${this.what}`);
  }

  /** The one spelling that decoding gives. */
  normalize(name: string | number): string {
    return this.nameOf(this.codeOf(name));
  }
}

export const types = new Registry(RecordType, "record type", "TYPE");
export const classes = new Registry(RecordClass, "class", "CLASS");
export const rcodes = new Registry(Rcode, "response code", "RCODE", 0xfff);
export const opcodes = new Registry({ QUERY: 0, IQUERY: 1, STATUS: 2, NOTIFY: 4, UPDATE: 5 }, "opcode", "OPCODE", 15);

export const HEADER_BYTES = 12;
export const MAX_MESSAGE_BYTES = 0xffff;
export const CLASSIC_UDP_BYTES = 512;
/** Fits the smallest IPv6 packet, so that no datagram is fragmented. */
export const EDNS_UDP_BYTES = 1232;

/** RFC 6895 §3.1: types that belong in a question or to one message, never in a zone. */
export function isMetaType(code: number): boolean {
  return code === 0 || code === RecordType.OPT || (code >= 128 && code <= 255);
}

/** RFC 1982: whether the serial `a` comes after `b`. */
export function isNewerSerial(a: number, b: number): boolean {
  return ((a - b) | 0) > 0;
}
