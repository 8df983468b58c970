import * as wire from "@pike/ssl/wire";
import { expect, test } from "vitest";

const random = new Uint8Array(32);

test("constants are named, and unknown ones shown in hex", () => {
  expect([0x1301, 0x0005, 0x3a3a, 0xeeee].map(wire.formatCipherSuite)).toEqual([
    "TLS_AES_128_GCM_SHA256",
    "TLS_RSA_WITH_RC4_128_SHA",
    "GREASE(0x3a3a)",
    "0xeeee",
  ]);
  expect([wire.formatVersion(0x0302), wire.formatConstant(48, wire.AlertDescription)]).toEqual([
    "TLSv1.1",
    "unknown_ca",
  ]);
});

test("an alert goes into a record and comes back", () => {
  const alert = { level: wire.AlertLevel.fatal, description: wire.AlertDescription.unrecognized_name };
  const bytes = wire.encodeRecord({ type: wire.ContentType.alert, version: 0x0303, fragment: wire.encodeAlert(alert) });
  expect([...bytes]).toEqual([21, 3, 3, 0, 2, 2, 112]);
  expect(wire.decodeAlert(wire.decodeRecord(Buffer.concat([bytes, bytes]), 7).fragment)).toEqual(alert);
});

test("a ServerHello of TLS 1.3 has its version in an extension", () => {
  const hello = wire.decodeServerHello(wire.encodeServerHello({ random, suite: 0x1302, version: 0x0304 }));
  expect(hello).toMatchObject({ legacyVersion: 0x0303, version: 0x0304, suite: 0x1302, isRetryRequest: false });
});

test("a hello that is long, ambiguous or no hello is refused", () => {
  const decoding = (hello, limits) => () =>
    wire.decodeClientHello(wire.encodeClientHello({ random, suites: [1], ...hello }), limits);
  const padding = { type: wire.ExtensionType.padding, data: new Uint8Array(20_000) };
  expect(decoding({ extensions: [padding] })().extensions).toEqual([padding]);
  expect(decoding({ extensions: [padding] }, { maxHelloBytes: 10_000 })).toThrow(/maxHelloBytes/);
  expect(decoding({ extensions: [padding, padding] })).toThrow(/twice/);
  expect(decoding({ servername: "a.test\0.b.test" })).toThrow(/server name/);
  expect(() => wire.decodeClientHello(Buffer.from("G"))).toThrow(expect.objectContaining({ code: "NOT_TLS" }));
});
