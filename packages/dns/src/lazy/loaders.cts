// Most scripts need neither, and each costs more to load than the whole client.
export = {
  dnsPacket: (): unknown => require("dns-packet"),
  http: (): unknown => require("@pike/http/internal"),
};
