import { connect, connectSync, parseMessage } from "@pike/irc";
import { serve } from "@pike/net";

export const title = "irc: a greeting in a channel";

const ANSWERS = {
  USER: [":irc.test 001 ann :Welcome", ":irc.test 422 ann :No message of the day"],
  JOIN: [":ann!ann@here JOIN #pike", ":irc.test 353 ann = #pike :ann @bo", ":irc.test 366 ann #pike :End of names"],
  PRIVMSG: [":bo!bo@there PRIVMSG #pike :Hello, ann"],
};

export async function startServers() {
  const { host, port } = await serve({}, async (socket) => {
    for await (const line of socket.lines()) {
      const { command } = parseMessage(line);
      if (command === "QUIT") return;
      for (const answer of ANSWERS[command] ?? []) await socket.writeLine(answer);
    }
  });
  return { host, port };
}

export function blocking(address) {
  const irc = connectSync({ ...address, nick: "ann" });
  irc.joinChannel("#pike");
  irc.sendMessage("#pike", "Hello");
  for (const event of irc.events()) {
    if (event.type !== "message") continue;
    console.log(`${event.channel.name} <${event.nick}> ${event.text}`);
    irc.close();
  }
}

export async function awaiting(address) {
  const irc = await connect({ ...address, nick: "ann" });
  await irc.joinChannel("#pike");
  await irc.sendMessage("#pike", "Hello");
  for await (const event of irc.events()) {
    if (event.type !== "message") continue;
    console.log(`${event.channel.name} <${event.nick}> ${event.text}`);
    await irc.close();
  }
}
