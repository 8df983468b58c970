export { CipherSuite } from "./cipher-suites.js";
export { AlertDescription, AlertLevel, ContentType, ExtensionType, HandshakeType } from "./constants.js";
export { NamedGroup, ProtocolVersion, SignatureScheme } from "./constants.js";
export { formatCipherSuite, formatConstant, formatVersion } from "./format.js";
export { decodeClientHello, decodeServerHello, encodeClientHello, encodeServerHello } from "./hello.js";
export type { ClientHello, Extension, Hello, ServerHello } from "./hello.js";
export { prfTls10, prfTls12 } from "./prf.js";
export { decodeAlert, decodeRecord, encodeAlert, encodeRecord } from "./records.js";
export type { Alert, HelloLimits, TlsRecord } from "./records.js";
