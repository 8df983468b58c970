import { match } from "node:assert/strict";
import { latin1, testParser } from "../../../test/support/fuzz/index.js";
import { parseReply } from "../src/wire/reply.js";

testParser("Ident replies", {
  samples: ["6193, 23 : USERID : UNIX,US-ASCII : stjohns", "6193,23:USERID:OTHER:a:b"],
  words: ["ERROR", "ERROR : NO-USER"],
  parse(bytes) {
    match(parseReply(latin1(bytes), 6193, 23).user, /^[^\0\r]+$/);
    match(latin1(bytes), /^\s*0*6193\s*,\s*0*23\s*:/);
  },
});
