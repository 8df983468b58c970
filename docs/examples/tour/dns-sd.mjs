import { announce, resolve, resolveSync } from "@pike/dns-sd";

export const title = "dns-sd: announce a service and find it";

export async function startServers() {
  // Without `unicast`, both sides use multicast, and need no address.
  const { address } = await announce({
    name: "Forum",
    type: "_http._tcp",
    port: 8080,
    txt: { path: "/forum/" },
    unicast: {},
  });
  return { unicast: address };
}

function show({ name, addresses, port, txt }) {
  console.log(`${name} is at http://${addresses[0]}:${port}${txt.path}`);
}

export function blocking({ unicast }) {
  show(resolveSync("Forum", "_http._tcp", { unicast }));
}

export async function awaiting({ unicast }) {
  show(await resolve("Forum", "_http._tcp", { unicast }));
}
