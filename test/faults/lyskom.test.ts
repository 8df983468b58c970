import { connect, connectSync } from "@pike/lyskom";
import { scriptedServer } from "../../packages/lyskom/test/script.js";
import { checkFaults } from "./check-faults.js";

checkFaults("the handshake and its calls", {
  startServer: () => scriptedServer([]),
  async call(mode, options) {
    const session = await mode.pick(connect, connectSync)(options);
    await session.close();
    return session.version;
  },
  expected: { protocolVersion: 11, serverSoftware: "s", softwareVersion: "1" },
});
