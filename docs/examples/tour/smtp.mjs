import { sendMail, sendMailSync, serve } from "@pike/smtp";

export const title = "smtp: a mail to two people, of whom one is refused";

const mail = {
  from: "Åsa <asa@example.test>",
  to: "bo@example.test, cy@elsewhere.test",
  subject: "Hej",
  text: "Hello\n",
};

export async function startServers() {
  const { host, port } = await serve({ domains: ["example.test"], onMessage() {} });
  return { url: `smtp://${host}:${port}` };
}

function report({ accepted: [taken], refused: [denied] }) {
  console.log(`${taken.address}: ${taken.code}; ${denied.address}: ${denied.code} ${denied.text}`);
}

export function blocking({ url }) {
  report(sendMailSync(url, mail));
}

export async function awaiting({ url }) {
  report(await sendMail(url, mail));
}
