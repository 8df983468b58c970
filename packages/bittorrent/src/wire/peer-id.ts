import { randomBytes } from "node:crypto";
import { asBuffer } from "./fields.js";
import { keyToBytes } from "./text.js";

export const CLIENT_NAME = "pike-protocols";

// BEP 20.
const DASHED: Record<string, string> = {
  AG: "Ares",
  AZ: "Azureus",
  BC: "BitComet",
  BI: "BiglyBT",
  BT: "BitTorrent",
  CD: "Enhanced CTorrent",
  CT: "CTorrent",
  DE: "Deluge",
  FW: "FrostWire",
  KT: "KTorrent",
  LT: "libtorrent",
  lt: "libTorrent (rakshasa)",
  LW: "LimeWire",
  MO: "MonoTorrent",
  MT: "MoonlightTorrent",
  Pi: "Pike",
  PK: CLIENT_NAME,
  qB: "qBittorrent",
  SD: "Thunder",
  SZ: "Shareaza",
  TL: "Tribler",
  TR: "Transmission",
  TS: "Torrentstorm",
  UM: "µTorrent for Mac",
  UT: "µTorrent",
  UW: "µTorrent Web",
  WD: "WebTorrent Desktop",
  WW: "WebTorrent",
  XL: "Xunlei",
  XT: "XanTorrent",
};
const LETTERED: Record<string, string> = {
  A: "ABC",
  O: "Osprey Permaseed",
  Q: "BTQueue",
  R: "Tribler",
  S: "Shadow",
  T: "BitTornado",
  U: "UPnP NAT Bit Torrent",
};
const NUMBERED: Record<string, string> = { M: "Mainline", Q: "Queen Bee", "A2-": "aria2" };
const DIGITS = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz.";

export const createPeerId = (): Uint8Array => keyToBytes(`-PK0100-${randomBytes(9).toString("base64url")}`);

/** The client and version that a peer id names, such as `"qBittorrent 4.6.2"`, or `undefined` if it is unknown. */
export function identifyPeer(peerId: Uint8Array | string): string | undefined {
  const id = typeof peerId === "string" ? peerId : asBuffer(peerId).toString("latin1");
  const dotted = (digits: string): string => [...digits].map((digit) => DIGITS.indexOf(digit)).join(".");
  let match;
  if ((match = /^-([A-Za-z]{2})([\dA-Za-z]{3})([\dA-Za-z])-/.exec(id)) && DASHED[match[1]]) {
    const [, code, version, build] = match;
    // Before 4.0, Transmission's minor version took two digits.
    if (code === "TR" && version < "4") return `${DASHED.TR} ${version[0]}.${version.slice(1)}`;
    return `${DASHED[code]} ${dotted(/[1-9]/.test(build) ? version + build : version)}`;
  }
  if ((match = /^(M|Q|A2-)(\d+)-(\d+)-(\d+)-/.exec(id))) return `${NUMBERED[match[1]]} ${match.slice(2).join(".")}`;
  if ((match = /^([AOQRSTU])([\dA-Za-z.]{1,5})--/.exec(id))) return `${LETTERED[match[1]]} ${dotted(match[2])}`;
  if ((match = /^XBT(\d{3})/.exec(id))) return `XBT ${dotted(match[1])}`;
  if (/^exbc../s.test(id)) return `BitComet ${id.charCodeAt(4)}.${String(id.charCodeAt(5)).padStart(2, "0")}`;
  return undefined;
}
