// RFC 8446 §4.1.2 and §4.1.3, whose layout the earlier versions share.
import { ByteReader, ByteWriter, toHex, toText } from "@pike/buffer";
import { FormatError } from "@pike/core";
import { ExtensionType, HandshakeType, ProtocolVersion } from "./constants.js";
import { readFirstMessage, writeMessage, type HelloLimits } from "./records.js";

/** An extension as it stands in a hello. */
export interface Extension {
  /** An `ExtensionType`. */
  type: number;
  /** Its content. */
  data: Uint8Array;
}

/** What both hellos hold. */
export interface Hello {
  /** The version field, which never says more than TLS 1.2. */
  legacyVersion: number;
  /** 32 random bytes. */
  random: Uint8Array;
  /** Up to 32 bytes. */
  sessionId: Uint8Array;
  /** All of the extensions in their order, including those that other fields spell out. */
  extensions: Extension[];
}

/** A client's first message. */
export interface ClientHello extends Hello {
  /** The `CipherSuite`s on offer, best first. */
  suites: number[];
  /** The compression methods on offer; 0 is none. */
  compressionMethods: number[];
  /** The host name that the client asks for (SNI), as it wrote it. */
  servername?: string;
  /** The application protocols on offer. */
  alpn?: string[];
  /** The `ProtocolVersion`s on offer, from a client that knows TLS 1.3. */
  versions?: number[];
  /** The `NamedGroup`s on offer. */
  groups?: number[];
  /** The `SignatureScheme`s on offer. */
  signatureSchemes?: number[];
}

/** A server's first message. */
export interface ServerHello extends Hello {
  /** The `ProtocolVersion` that was chosen. */
  version: number;
  /** The `CipherSuite` that was chosen. */
  suite: number;
  /** The compression method that was chosen; 0 is none. */
  compressionMethod: number;
  /** The application protocol that was chosen. TLS 1.3 sends it later, encrypted. */
  alpn?: string;
  /** Whether this is TLS 1.3's request for another ClientHello. */
  isRetryRequest: boolean;
}

interface Codec<T> {
  type: number;
  read(reader: ByteReader): T;
  write(writer: ByteWriter, value: NonNullable<T>): unknown;
}

const RETRY_RANDOM = "cf21ad74e59a6111be1d8c021e65b891c2a211167abb8c5e079e09e2c8a8339c";
const HOST_NAME = 0;

const numbers = (type: number, lengthWidth: number): Codec<number[]> => ({
  type,
  read: (reader) => reader.readArray(lengthWidth, (item) => item.readUint16()),
  write: (writer, values) => writer.writeArray(lengthWidth, values, (item, value) => item.writeUint16(value)),
});
const SUITES = numbers(NaN, 2);
const VERSIONS = numbers(ExtensionType.supported_versions, 1);
const GROUPS = numbers(ExtensionType.supported_groups, 2);
const SCHEMES = numbers(ExtensionType.signature_algorithms, 2);
const VERSION: Codec<number> = {
  type: ExtensionType.supported_versions,
  read: (reader) => reader.readUint16(),
  write: (writer, version) => writer.writeUint16(version),
};
const ALPN: Codec<string[]> = {
  type: ExtensionType.application_layer_protocol_negotiation,
  read: (reader) => reader.readArray(2, (item) => toText(item.readPrefixed(1), "latin1")),
  write: (writer, names) =>
    writer.writeArray(2, names, (item, name) => item.writePrefixed(1, (text) => text.writeText(name, "latin1"))),
};
const SERVERNAME: Codec<string | undefined> = {
  type: ExtensionType.server_name,
  read(reader) {
    const entries = reader.readArray(2, (item) => ({ kind: item.readUint8(), name: item.readPrefixed(2) }));
    const names = entries.filter(({ kind }) => kind === HOST_NAME).map(({ name }) => toText(name, "latin1"));
    // With two names, or a zero byte in one, a router and the server behind it could each read a different name.
    if (names.length > 1 || names.some((name) => !/^[!-~]{1,255}$/.test(name)))
      throw bad("it has no single, printable server name");
    return names[0];
  },
  write: (writer, name) => writer.writePrefixed(2, (entry) => entry.writeUint8(HOST_NAME).writePrefixed(2, name)),
};

/** The hello in the first bytes from a client, however they are split into records; `undefined` until it is whole. */
export function decodeClientHello(bytes: Uint8Array, limits?: HelloLimits): ClientHello | undefined {
  const body = readFirstMessage(bytes, HandshakeType.client_hello, limits);
  if (!body) return undefined;
  const reader = new ByteReader(body);
  const start = readStart(reader);
  const suites = SUITES.read(reader);
  const compressionMethods = [...reader.readPrefixed(1)];
  const extensions = readExtensions(reader);
  return {
    ...start,
    suites,
    compressionMethods,
    extensions,
    servername: valueOf(SERVERNAME, extensions),
    alpn: valueOf(ALPN, extensions),
    versions: valueOf(VERSIONS, extensions),
    groups: valueOf(GROUPS, extensions),
    signatureSchemes: valueOf(SCHEMES, extensions),
  };
}

/** The records of a client's hello. A field such as `servername` replaces the extension that it stands for. */
export function encodeClientHello(hello: Partial<ClientHello> & Pick<ClientHello, "random" | "suites">): Uint8Array {
  const writer = writeStart(hello, ProtocolVersion["TLSv1.2"]);
  SUITES.write(writer, hello.suites);
  writer.writeArray(1, hello.compressionMethods ?? [0], (item, method) => item.writeUint8(method));
  writeExtensions(writer, hello.extensions, [
    extensionOf(SERVERNAME, hello.servername),
    extensionOf(ALPN, hello.alpn),
    extensionOf(VERSIONS, hello.versions),
    extensionOf(GROUPS, hello.groups),
    extensionOf(SCHEMES, hello.signatureSchemes),
  ]);
  const recordVersion = Math.min(hello.legacyVersion ?? Infinity, ProtocolVersion.TLSv1);
  return writeMessage(HandshakeType.client_hello, writer.drain(), recordVersion);
}

/** The hello in the first bytes from a server, or `undefined` until it is whole. */
export function decodeServerHello(bytes: Uint8Array, limits?: HelloLimits): ServerHello | undefined {
  const body = readFirstMessage(bytes, HandshakeType.server_hello, limits);
  if (!body) return undefined;
  const reader = new ByteReader(body);
  const start = readStart(reader);
  const suite = reader.readUint16();
  const compressionMethod = reader.readUint8();
  const extensions = readExtensions(reader);
  return {
    ...start,
    version: valueOf(VERSION, extensions) ?? start.legacyVersion,
    suite,
    compressionMethod,
    extensions,
    alpn: valueOf(ALPN, extensions)?.[0],
    isRetryRequest: toHex(start.random) === RETRY_RANDOM,
  };
}

/** The records of a server's hello. What makes it a retry request is its `random`. */
export function encodeServerHello(
  hello: Partial<Omit<ServerHello, "isRetryRequest">> & Pick<ServerHello, "random" | "suite" | "version">,
): Uint8Array {
  const legacyVersion = Math.min(hello.version, ProtocolVersion["TLSv1.2"]);
  const writer = writeStart(hello, legacyVersion)
    .writeUint16(hello.suite)
    .writeUint8(hello.compressionMethod ?? 0);
  writeExtensions(writer, hello.extensions, [
    extensionOf(VERSION, hello.version > legacyVersion ? hello.version : undefined),
    extensionOf(ALPN, hello.alpn === undefined ? undefined : [hello.alpn]),
  ]);
  return writeMessage(HandshakeType.server_hello, writer.drain(), legacyVersion);
}

function bad(reason: string): FormatError {
  return new FormatError("BAD_HELLO", `Cannot read a hello: ${reason}`);
}

function readStart(reader: ByteReader): Omit<Hello, "extensions"> {
  const start = { legacyVersion: reader.readUint16(), random: reader.readBytes(32), sessionId: reader.readPrefixed(1) };
  if (start.sessionId.length > 32) throw bad("its session id is over 32 bytes");
  return start;
}

function writeStart(hello: Partial<Hello> & Pick<Hello, "random">, defaultVersion: number): ByteWriter {
  const { legacyVersion = defaultVersion, random, sessionId = new Uint8Array(0) } = hello;
  if (random.length !== 32 || sessionId.length > 32) {
    throw new RangeError("Cannot encode a hello: random must have 32 bytes, and sessionId at most 32");
  }
  return new ByteWriter().writeUint16(legacyVersion).writeBytes(random).writePrefixed(1, sessionId);
}

function readExtensions(reader: ByteReader): Extension[] {
  if (reader.remaining === 0) return [];
  const extensions = reader.readArray(2, (item) => ({ type: item.readUint16(), data: item.readPrefixed(2) }));
  if (reader.remaining > 0) throw bad("bytes follow its extensions");
  if (new Set(extensions.map(({ type }) => type)).size < extensions.length) throw bad("it has an extension twice");
  return extensions;
}

function writeExtensions(writer: ByteWriter, given: Extension[] = [], spelledOut: (Extension | undefined)[]): void {
  const fields = spelledOut.filter((extension) => extension !== undefined);
  // New ones go first, since pre_shared_key has to stay last.
  const extensions = [
    ...fields.filter(({ type }) => !given.some((extension) => extension.type === type)),
    ...given.map((extension) => fields.find(({ type }) => type === extension.type) ?? extension),
  ];
  if (extensions.length === 0) return;
  writer.writeArray(2, extensions, (item, { type, data }) => item.writeUint16(type).writePrefixed(2, data));
}

function valueOf<T>(codec: Codec<T>, extensions: Extension[]): T | undefined {
  const extension = extensions.find(({ type }) => type === codec.type);
  if (!extension) return undefined;
  const reader = new ByteReader(extension.data);
  const value = codec.read(reader);
  if (reader.remaining > 0) throw bad(`extension ${codec.type} has bytes to spare`);
  return value;
}

function extensionOf<T>(codec: Codec<T>, value: T | undefined): Extension | undefined {
  if (value == null) return undefined;
  const writer = new ByteWriter();
  codec.write(writer, value);
  return { type: codec.type, data: writer.drain() };
}
