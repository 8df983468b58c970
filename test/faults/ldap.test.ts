import { connect, connectSync } from "@pike/ldap";
import { scriptedDirectory } from "../../packages/ldap/test/support.js";
import { checkFaults } from "./check-faults.js";

checkFaults("a bind and a paged search", {
  startServer: scriptedDirectory,
  async call(mode, { host, port, timeout }) {
    const client = await mode.pick(connect, connectSync)(`ldap://${host}:${port}`, { timeout });
    try {
      await client.bind("CN=a", "secret");
      return (await client.search("DC=paged")).map(({ dn }) => dn);
    } finally {
      await client.close();
    }
  },
  expected: ["CN=a", "CN=c"],
});
