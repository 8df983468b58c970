/** An AFS or DCE server (RFC 1183). */
export interface AfsdbData {
  /** 1 for AFS, 2 for DCE. */
  subtype: number;
  /** The host. */
  hostname: string;
}

/** A multicast relay (RFC 8777). */
export interface AmtrelayData {
  /** The lowest is tried first. */
  precedence: number;
  /** The relay may be used without discovery. */
  isDiscoveryOptional: boolean;
  /** 0 for none, 1 for IPv4, 2 for IPv6, 3 for a name. */
  relayType: number;
  /** The address or name, or `"."` for none. */
  relay: string;
}

/** An address prefix (RFC 3123). */
export interface AplItem {
  /** The address. */
  ip: string;
  /** How many of its bits count. */
  prefixLength: number;
  /** The prefix is excluded. */
  isNegated: boolean;
}

/** A certificate or revocation list (RFC 4398). */
export interface CertData {
  /** 1 for X.509, 3 for OpenPGP. */
  type: number;
  /** The key's tag. */
  keyTag: number;
  /** The key's algorithm. */
  algorithm: number;
  /** The content. */
  certificate: Uint8Array;
}

/** What a parent zone should copy (RFC 7477). */
export interface CsyncData {
  /** The zone's serial. */
  serial: number;
  /** 1 for at once, 2 for not before that serial. */
  flags: number;
  /** The types to copy. */
  rrtypes: string[];
}

/** Where a parent zone hears of changes (RFC 9859). */
export interface DsyncData {
  /** The type that changed. */
  rrtype: string;
  /** 1 for NOTIFY. */
  scheme: number;
  /** The port. */
  port: number;
  /** The host. */
  target: string;
}

/** A position as text (RFC 1712). */
export interface GposData {
  /** In degrees. */
  longitude: string;
  /** In degrees. */
  latitude: string;
  /** In metres. */
  altitude: string;
}

/** A host identity (RFC 8005). */
export interface HipData {
  /** The key's algorithm. */
  algorithm: number;
  /** The host identity tag. */
  hit: Uint8Array;
  /** The public key. */
  key: Uint8Array;
  /** The rendezvous servers. */
  servers: string[];
}

/** A node identifier or locator (RFC 6742). */
export interface IlnpData {
  /** The lowest is tried first. */
  preference: number;
  /** Four groups of hex in NID and L64, an IPv4 address in L32, and a name in LP. */
  value: string;
}

/** An IPsec key (RFC 4025). */
export interface IpseckeyData {
  /** The lowest is tried first. */
  precedence: number;
  /** 0 for none, 1 for IPv4, 2 for IPv6, 3 for a name. */
  gatewayType: number;
  /** The key's algorithm. */
  algorithm: number;
  /** The address or name, or `"."` for none. */
  gateway: string;
  /** The public key. */
  key: Uint8Array;
}

/** A telephone number (RFC 1183). */
export interface IsdnData {
  /** The number. */
  address: string;
  /** The subaddress. */
  subaddress?: string;
}

/** A mailing list's mailboxes, as names. */
export interface MinfoData {
  /** Who is in charge. */
  rmailbx: string;
  /** Who gets the errors. */
  emailbx: string;
}

/** A mapping between mail domains (RFC 2163). */
export interface PxData {
  /** The lowest is tried first. */
  preference: number;
  /** The Internet domain. */
  map822: string;
  /** The X.400 domain. */
  mapx400: string;
}

/** The responsible person (RFC 1183). */
export interface RpData {
  /** The mailbox, as a name. */
  mbox: string;
  /** A name whose TXT records say more. */
  txt: string;
}

/** A step in agreeing on a key (RFC 2930). */
export interface TkeyData {
  /** The algorithm's name. */
  algorithm: string;
  /** The start of its validity, in seconds since 1970. */
  inception: number;
  /** The end of its validity, in seconds since 1970. */
  expiration: number;
  /** How the key is agreed. */
  mode: number;
  /** An extended response code. */
  error: number;
  /** The keying data. */
  key: Uint8Array;
  /** Unused. */
  otherData: Uint8Array;
}

/** A message's signature (RFC 8945). */
export interface TsigData {
  /** The algorithm's name. */
  algorithm: string;
  /** In seconds since 1970. */
  timeSigned: number;
  /** How many seconds the clocks may differ. */
  fudge: number;
  /** The signature. */
  mac: Uint8Array;
  /** The id that the message had when it was signed. */
  originalId: number;
  /** An extended response code. */
  error: number;
  /** With BADTIME, the server's time. */
  otherData: Uint8Array;
}

/** A host's well-known services. */
export interface WksData {
  /** The IPv4 address. */
  address: string;
  /** 6 for TCP, 17 for UDP. */
  protocol: number;
  /** The ports. */
  ports: number[];
}

/** The digest of a zone (RFC 8976). */
export interface ZonemdData {
  /** The zone's serial. */
  serial: number;
  /** 1 for the simple scheme. */
  scheme: number;
  /** 1 for SHA-384, 2 for SHA-512. */
  algorithm: number;
  /** The digest. */
  digest: Uint8Array;
}
