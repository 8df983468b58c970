import { connect, connectSync, serve } from "@pike/telnet";

export const title = "telnet: scripting a prompt";

export async function startServers() {
  const { host, port } = await serve({}, async (session) => {
    const name = await session.readLine({ prompt: "Name: " });
    await session.writeLine(`Hello, ${name}, on your ${session.terminalType} terminal`);
  });
  return { host, port };
}

export function blocking(address) {
  const client = connectSync(address);
  client.waitFor("Name: ");
  client.writeLine("Ada");
  console.log(client.waitFor(/Hello.*terminal/).text);
  client.close();
}

export async function awaiting(address) {
  const client = await connect(address);
  await client.waitFor("Name: ");
  await client.writeLine("Ada");
  console.log((await client.waitFor(/Hello.*terminal/)).text);
  await client.close();
}
