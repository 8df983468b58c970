// Each of these costs more to load than the whole client, and most scripts need none of them.
export = {
  charset: (): unknown => require("@pike/charset"),
  dns: (): unknown => require("@pike/dns"),
  dnsInternal: (): unknown => require("@pike/dns/internal"),
  mediaTypes: (): unknown => require("mime-types"),
  postalMime: (): unknown => require("postal-mime"),
};
