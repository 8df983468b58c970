import { connect, connectSync } from "@pike/lyskom";
import { serve } from "@pike/net";

export const title = "lyskom: a conference system from 1990";

/** A stand-in for lyskomd, which knows one person. */
export async function startServers() {
  const results = { 75: "11 8Hstand-in 1H1", 76: "1 { 10HAnn Hacker 1001 6 }" };
  const { host, port } = await serve({}, async (socket) => {
    await socket.readLine();
    await socket.write("LysKOM\n");
    for await (const line of socket.lines()) {
      const [ref, call] = line.split(" ");
      await socket.write(`=${ref} ${results[call] ?? ""}\n`);
    }
  });
  return { host, port };
}

export function blocking(server) {
  const kom = connectSync(server);
  console.log(`"A H" logged in as person ${kom.login("A H", "secret")}`);
  kom.close();
}

export async function awaiting(server) {
  const kom = await connect(server);
  console.log(`"A H" logged in as person ${await kom.login("A H", "secret")}`);
  await kom.close();
}
