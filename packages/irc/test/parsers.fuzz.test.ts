import { parseMessage } from "@pike/irc";
import { equal } from "node:assert/strict";
import { testParser, valueOrRefusal } from "../../../test/support/fuzz/index.js";
import { interpret } from "../src/wire/interpret.js";
import { Roster } from "../src/wire/roster.js";

const JOINED = [":s.t 001 me :Hi", ":me JOIN #a", ":s.t 353 me = #a :@me +bo cy!c@h"];

testParser("IRC messages", {
  samples: [
    ":s.t 005 me PREFIX=(ov)@+ CHANMODES=b,k,l,n CASEMAPPING=ascii :ok\n:s.t 353 me = #a :@+di\n:s.t 366 me #a :End",
    "@a=b\\s;time=2020-01-01T00:00:00.000Z :bo!b@h PRIVMSG #a :\x01ACTION hi",
    ":me JOIN #b\n:bo JOIN #b\n:bo NICK cy\n:cy QUIT\n:me PART #a",
    ":bo MODE #a +ok-v cy k bo\n:bo TOPIC #a :t\n:bo KICK #a cy",
  ],
  parse(bytes) {
    const roster = new Roster();
    for (const line of [...JOINED, ...bytes.toString().split("\n")])
      valueOrRefusal(() => interpret(roster, parseMessage(line), 0));
    const entries = [...roster.channels.values()].reduce((sum, { members }) => sum + members.size + 1, 0);
    equal(roster.size, entries + roster.features.values.size);
  },
});
