import { linePeer } from "../../../test/support/line-peer.js";

/** A scripted server that gets a client through the handshake, and then follows `rules`. */
export function scriptedServer(rules) {
  return linePeer("", [...rules, ["A", "LysKOM"], ["(\\d+) 75", "=$1 11 1Hs 1H1"], ["(\\d+) (?:120|80|62) ", "=$1"]]);
}
