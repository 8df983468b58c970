// Tries each cleartext login at the address given, which is this network namespace's own, and prints what happened.
import * as http from "@pike/http";
import * as imap from "@pike/imap";
import * as irc from "@pike/irc";
import * as ldap from "@pike/ldap";
import { connect } from "@pike/net";
import * as nntp from "@pike/nntp";
import * as smtp from "@pike/smtp";
import * as telnet from "@pike/telnet";
import { inThread } from "../support/thread.mjs";

const host = process.argv[2];
const auth = { user: "ann", password: "hunter2" };
const plain = btoa("\0ann\0hunter2");

/** `secret` is the password as it would look on the wire. `replies` are by the command that the client sends. */
const CLIENTS = {
  http: {
    secret: btoa("ann:hunter2"),
    logIn: (mode, port, options) => http[`getUrl${mode}`](`http://${host}:${port}/`, { auth, ...options }),
  },
  smtp: {
    secret: plain,
    greeting: "220 x\r\n",
    replies: { EHLO: "250-x\r\n250 AUTH PLAIN\r\n" },
    logIn: (mode, port, options) => smtp[`connect${mode}`](`smtp://${host}:${port}`, { auth, ...options }),
  },
  ldap: {
    logIn: (mode, port, options) =>
      ldap[`connect${mode}`](`ldap://${host}:${port}`, {
        auth: { user: "cn=ann", password: auth.password },
        ...options,
      }),
  },
  "irc PASS": {
    logIn: (mode, port, options) =>
      irc[`connect${mode}`]({ host, port, nick: "ann", serverPassword: auth.password, ...options }),
  },
  "irc SASL": {
    secret: plain,
    replies: { "CAP LS": "CAP * LS sasl\r\n", "CAP REQ": "CAP * ACK sasl\r\n", AUTHENTICATE: "AUTHENTICATE +\r\n" },
    logIn: (mode, port, options) => irc[`connect${mode}`]({ host, port, nick: "ann", auth, ...options }),
  },
  nntp: {
    greeting: "200 x\r\n",
    replies: { CAPABILITIES: "101 x\r\nVERSION 2\r\nREADER\r\n.\r\n", "AUTHINFO USER": "381 More\r\n" },
    logIn: (mode, port, options) => nntp[`connect${mode}`]({ host, port, auth, ...options }),
  },
  telnet: {
    async logIn(mode, port, options) {
      const client = await telnet[`connect${mode}`]({ host, port, ...options });
      try {
        await client.writePassword(auth.password);
      } finally {
        await client.close();
      }
    },
  },
};

// Each listener takes one connection, hangs up on hearing the secret, and tells at the close whether it did.
const recorder = await inThread((require, host) => {
  let outcome;
  async function listen({ greeting = "", replies = {}, secret }) {
    const server = require("node:net").createServer().listen(0, host);
    outcome = new Promise((resolve) => {
      server.once("connection", (socket) => {
        let heard = "";
        server.close();
        socket.on("error", () => {}).on("close", () => resolve(heard.includes(secret)));
        socket.setEncoding("latin1").write(greeting);
        socket.on("data", (text) => {
          if ((heard += text).includes(secret)) socket.destroy();
          else for (const command in replies) if (text.includes(command)) socket.write(replies[command]);
        });
      });
    });
    await require("node:events").once(server, "listening");
    return server.address().port;
  }
  return { listen, hasHeard: () => outcome };
}, host);

async function tryClient({ logIn, secret = auth.password, ...script }, mode, options) {
  const port = await recorder.listen({ ...script, secret });
  let code;
  try {
    await logIn(mode, port, { timeout: 10_000, ...options });
  } catch (error) {
    code = error.code ?? String(error);
  }
  return { code, isOnWire: await recorder.hasHeard() };
}

async function tryServer(serve, lines, lastReply, options) {
  let logins = 0;
  const server = await serve({ host, ...options }, () => ++logins);
  const socket = await connect({ host, port: server.port });
  const replies = [await socket.readLine()];
  for (const line of lines) {
    await socket.writeLine(line);
    do replies.push(await socket.readLine());
    while (replies.at(-1) !== null && !lastReply.test(replies.at(-1)));
  }
  socket.destroy();
  await server.close();
  return { logins, replies: replies.join("\n") };
}

const serveSmtp = (options, note) =>
  smtp.serve({ domains: ["x.test"], onMessage() {}, onAuth: () => note() > 0, ...options });
const serveImap = (options, note) => imap.serve({ onAuth: () => note() && new imap.MemoryStore(), ...options });
const SERVERS = {
  smtp: [serveSmtp, ["EHLO c.test", `AUTH PLAIN ${plain}`], /^\d{3} /],
  "imap LOGIN": [serveImap, ["t LOGIN ann hunter2"], /^t /],
  "imap AUTHENTICATE": [serveImap, [`t AUTHENTICATE PLAIN ${plain}`], /^t /],
};

const results = { clients: {}, servers: {} };
for (const [name, client] of Object.entries(CLIENTS)) {
  for (const mode of ["", "Sync"]) {
    results.clients[`${name}, ${mode ? "blocking" : "async"}`] = {
      usual: await tryClient(client, mode),
      allowed: await tryClient(client, mode, { dangerouslySendCleartextPassword: true }),
    };
  }
}
for (const [name, server] of Object.entries(SERVERS)) {
  results.servers[name] = {
    usual: await tryServer(...server),
    allowed: await tryServer(...server, { dangerouslyAcceptCleartextPassword: true }),
  };
}
await recorder.stop();
console.log(JSON.stringify(results));
