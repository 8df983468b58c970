import { BerWriter, Tag } from "@pike/buffer/ber";
import { expect, test } from "vitest";
import { ControlOid } from "../src/wire/constants.js";
import { readVlv } from "../src/wire/controls.js";
import { ResponseDecoder } from "../src/wire/responses.js";

/** Ends a sequence after a field that no version of the protocol has yet. */
const endWithNews = (out) => out.writeText("new", 0x9e).end();

test("unknown fields at the end of a message, a result, a control or its value are ignored", () => {
  const view = new BerWriter().begin().writeInteger(2).writeInteger(9).writeInteger(0, Tag.ENUMERATED);
  const out = new BerWriter().begin().writeInteger(1);
  endWithNews(out.begin(0x65).writeInteger(0, Tag.ENUMERATED).writeText("").writeText("fine"));
  endWithNews(out.begin(0xa0).begin().writeText("1.2.3"));
  endWithNews(out.begin().writeText(ControlOid.VLV_RESPONSE).writeBytes(endWithNews(view).drain()));
  const { result } = new ResponseDecoder().decode(endWithNews(out.end()).drain());
  expect([result.message, result.controls[0]]).toEqual(["fine", { oid: "1.2.3" }]);
  expect(readVlv(result.controls).window).toEqual({ offset: 2, count: 9 });
});
