import { encodeMessage, parseRecord } from "@pike/dns";

/** A record for each kind of field. */
// prettier-ignore
export const LINES = [
  "A 192.0.2.1", "AAAA ::1", "SOA b c 1 2 3 4 5", "MX 1 a", 'TXT "a b" c', "CAA 0 issue ca", "DS 1 8 2 abcd",
  "LOC 1 2 3 N 4 5 6 W 7m", "APL !1:10.0.0.0/8", "IPSECKEY 1 3 2 b AAAA", "AMTRELAY 1 1 1 10.0.0.1",
  "HTTPS 1 . mandatory=alpn alpn=h2 port=1 ipv6hint=::1 key99=x", "HIP 2 ab AAAA b", "NSEC3 1 0 1 ab 00 A",
  "RRSIG A 8 1 60 20300101000000 1 7 b AAAA", "WKS 10.0.0.1 6 25", "EUI48 00-00-5e-00-53-2a", "ISDN 1 2",
  "NSEC b A CAA", "SRV 1 2 3 a", 'NAPTR 1 2 "u" "s" "!a!b!" .', "DNSKEY 257 3 13 AAAA", "TLSA 3 1 1 abcd",
  "TYPE999 \\# 2 abcd",
].map((text) => `a. 60 ${text}`);

const edns = { options: [{ type: "CLIENT_SUBNET", ip: "10.0.0.0", sourcePrefixLength: 8 }] };

/** A message with each of {@link LINES}. */
export const MESSAGES = LINES.map((line) =>
  encodeMessage({ questions: [{ name: "a", type: "A" }], answers: [parseRecord(line)], edns }),
);
