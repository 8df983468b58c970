import * as wire from "@pike/ssl/wire";
import fc from "fast-check";
import { expect, test } from "vitest";
const uint16s = fc.array(fc.nat(0xffff), { maxLength: 20 });
const hellos = fc.record({
  random: fc.uint8Array({ minLength: 32, maxLength: 32 }),
  sessionId: fc.uint8Array({ maxLength: 32 }),
  suites: uint16s,
  servername: fc.domain(),
  alpn: fc.array(fc.string({ minLength: 1 })),
  versions: uint16s,
  groups: uint16s,
});

test("a hello reads the same however it is split into records, and not before it is whole", () => {
  fc.assert(
    fc.property(hellos, fc.integer({ min: 1, max: 300 }), fc.nat(), (hello, size, cut) => {
      const whole = wire.encodeClientHello(hello);
      const { fragment, ...header } = wire.decodeRecord(whole);
      const starts = Array.from({ length: Math.ceil(fragment.length / size) }, (_, index) => index * size);
      const split = Buffer.concat(
        starts.map((at) => wire.encodeRecord({ ...header, fragment: fragment.subarray(at, at + size) })),
      );
      expect(wire.decodeClientHello(split)).toMatchObject({ ...hello });
      expect(wire.encodeClientHello(wire.decodeClientHello(split))).toEqual(whole);
      expect(wire.decodeClientHello(split.subarray(0, cut % split.length))).toBeUndefined();
    }),
  );
});
