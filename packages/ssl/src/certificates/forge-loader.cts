// Only ASN.1 and the password schemes of PKCS#12: none of node-forge's TLS is loaded.
export = function loadForge(): unknown {
  require("node-forge/lib/asn1.js");
  require("node-forge/lib/md.all.js");
  require("node-forge/lib/pbe.js");
  return require("node-forge/lib/forge.js");
};
