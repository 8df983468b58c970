import { serve } from "@pike/net";
import { connect, connectSync } from "@pike/nntp";

export const title = "nntp: the newest article of a group";

const ANSWERS = {
  "GROUP misc.test": "211 1 7 7 misc.test",
  "HEAD 7": "221 7 <7@example.org>\r\nSubject: =?UTF-8?Q?Gr=C3=BC=C3=9Fe?=\r\n.",
};

export async function startServers() {
  const { host, port } = await serve({}, async (socket) => {
    await socket.writeLine("200 Ready");
    for await (const line of socket.lines()) {
      if (line === "QUIT") return;
      await socket.write(`${ANSWERS[line] ?? "500 What?"}\r\n`);
    }
  });
  return { host, port };
}

export function blocking(address) {
  const news = connectSync(address);
  const { high } = news.goToGroup("misc.test");
  console.log(news.head(high).get("subject"));
  news.close();
}

export async function awaiting(address) {
  const news = await connect(address);
  const { high } = await news.goToGroup("misc.test");
  console.log((await news.head(high)).get("subject"));
  await news.close();
}
