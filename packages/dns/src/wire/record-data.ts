import type { AfsdbData, AmtrelayData, AplItem, CertData, CsyncData, DsyncData, GposData } from "./data-rare.js";
import type { HipData, IlnpData, IpseckeyData, IsdnData, MinfoData, PxData, RpData } from "./data-rare.js";
import type { TkeyData, TsigData, WksData, ZonemdData } from "./data-rare.js";
import type { CaaData, DnskeyData, DsData, HinfoData, LocData, MxData, NaptrData } from "./data.js";
import type { Nsec3Data, Nsec3paramData, NsecData, RrsigData, SoaData, SrvData, SshfpData } from "./data.js";
import type { SvcbData, TlsaData, UriData } from "./data.js";

/** What `data` holds in a record of each type. In any other type it is a `Uint8Array`. */
export interface RecordData {
  /** An IPv4 address. */
  A: string;
  /** An IPv6 address. */
  AAAA: string;
  /** An AFS server. */
  AFSDB: AfsdbData;
  /** A multicast relay. */
  AMTRELAY: AmtrelayData;
  /** Address prefixes. */
  APL: AplItem[];
  /** Application metadata. */
  AVC: Uint8Array[];
  /** A drone's broadcast identity. */
  BRID: Uint8Array;
  /** Who may issue certificates. */
  CAA: CaaData;
  /** A key for the parent zone. */
  CDNSKEY: DnskeyData;
  /** A digest for the parent zone. */
  CDS: DsData;
  /** A certificate. */
  CERT: CertData;
  /** The canonical name. */
  CNAME: string;
  /** What the parent zone should copy. */
  CSYNC: CsyncData;
  /** A DHCP client's identity. */
  DHCID: Uint8Array;
  /** A look-aside digest. */
  DLV: DsData;
  /** The name that replaces the owner in all names below it. */
  DNAME: string;
  /** A zone's key. */
  DNSKEY: DnskeyData;
  /** The digest of a child zone's key. */
  DS: DsData;
  /** Where to report changes. */
  DSYNC: DsyncData;
  /** A MAC address, with hyphens. */
  EUI48: string;
  /** A 64-bit hardware address, with hyphens. */
  EUI64: string;
  /** A position. */
  GPOS: GposData;
  /** A hierarchical host identity tag. */
  HHIT: Uint8Array;
  /** What a host runs. */
  HINFO: HinfoData;
  /** A host identity. */
  HIP: HipData;
  /** How to reach a web origin. */
  HTTPS: SvcbData;
  /** An IPsec key. */
  IPSECKEY: IpseckeyData;
  /** A telephone number. */
  ISDN: IsdnData;
  /** A key for SIG(0). */
  KEY: DnskeyData;
  /** A key exchanger. */
  KX: MxData;
  /** A 32-bit locator. */
  L32: IlnpData;
  /** A 64-bit locator. */
  L64: IlnpData;
  /** A place. */
  LOC: LocData;
  /** A name that has locators. */
  LP: IlnpData;
  /** A mailbox's host. */
  MB: string;
  /** A mail destination. */
  MD: string;
  /** A mail forwarder. */
  MF: string;
  /** A member of a mail group. */
  MG: string;
  /** A mailing list. */
  MINFO: MinfoData;
  /** A mailbox's new name. */
  MR: string;
  /** A mail exchanger. */
  MX: MxData;
  /** A rewriting rule. */
  NAPTR: NaptrData;
  /** A node identifier. */
  NID: IlnpData;
  /** A name server. */
  NS: string;
  /** An OSI address. */
  NSAP: Uint8Array;
  /** The name of an OSI address. */
  "NSAP-PTR": string;
  /** The next name. */
  NSEC: NsecData;
  /** The next hashed name. */
  NSEC3: Nsec3Data;
  /** How names are hashed. */
  NSEC3PARAM: Nsec3paramData;
  /** An OpenPGP key. */
  OPENPGPKEY: Uint8Array;
  /** The name pointed to. */
  PTR: string;
  /** An X.400 mapping. */
  PX: PxData;
  /** What a resolver offers. */
  RESINFO: Uint8Array[];
  /** The responsible person. */
  RP: RpData;
  /** The signature of a set of records. */
  RRSIG: RrsigData;
  /** An intermediate host. */
  RT: MxData;
  /** A SIG(0) signature. */
  SIG: RrsigData;
  /** An S/MIME certificate. */
  SMIMEA: TlsaData;
  /** The start of a zone. */
  SOA: SoaData;
  /** A sender policy. */
  SPF: Uint8Array[];
  /** Where a service runs. */
  SRV: SrvData;
  /** An SSH fingerprint. */
  SSHFP: SshfpData;
  /** How to reach a service. */
  SVCB: SvcbData;
  /** A trust anchor. */
  TA: DsData;
  /** A key agreement. */
  TKEY: TkeyData;
  /** A TLS certificate. */
  TLSA: TlsaData;
  /** A message's signature. */
  TSIG: TsigData;
  /** Chunks of up to 255 bytes, which `joinTxt` joins. */
  TXT: Uint8Array[];
  /** A URI. */
  URI: UriData;
  /** A currency and an address. */
  WALLET: Uint8Array[];
  /** Well-known services. */
  WKS: WksData;
  /** An X.25 address. */
  X25: string;
  /** The zone's digest. */
  ZONEMD: ZonemdData;
}
