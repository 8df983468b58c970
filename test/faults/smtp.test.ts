import { sendMail, sendMailSync } from "@pike/smtp";
import { inThread } from "../support/thread.mjs";
import { checkFaults } from "./check-faults.js";

checkFaults("one mail", {
  startServer: () =>
    inThread(async (require) => ({
      port: (await require("@pike/smtp").serve({ domains: ["x.test"], onMessage() {} })).port,
    })),
  async call(mode, { host, port, timeout }) {
    const mail = { from: "a@x.test", to: "b@x.test", text: "Hello" };
    const { accepted } = await mode.pick(sendMail, sendMailSync)(`smtp://${host}:${port}`, mail, { timeout });
    return accepted.map(({ address }) => address);
  },
  expected: ["b@x.test"],
});
