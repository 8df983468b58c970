import fc from "fast-check";
import { expect, test } from "vitest";
import { damaged, valueOrRefusal } from "../../../test/support/fuzz.js";
import { parseReply } from "../src/wire/reply.js";

test("any reply gives a user for the right ports, or a PikeError", () => {
  fc.assert(
    fc.property(damaged("6193, 23 : USERID : UNIX,US-ASCII : stjohns", "6193, 23 : ERROR : NO-USER"), (line) => {
      const identity = valueOrRefusal(() => parseReply(line, 6193, 23));
      if (!identity) return;
      expect(identity.user).toMatch(/^[^\0\r]+$/);
      expect(line).toMatch(/^\s*0*6193\s*,\s*0*23\s*:/);
    }),
  );
});
