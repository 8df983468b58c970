import { randomBytes } from "node:crypto";
import { createServer } from "node:net";
import nodeTls from "node:tls";
import * as ssl from "@pike/ssl";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { issue, localhost, root } from "../../packages/ssl/test/support.js";
import { startOpenssl, workbench } from "../peers/openssl.mjs";
import { modes } from "../support/modes.js";
import { lacks } from "../support/needs.mjs";
import { inThread } from "../support/thread.mjs";

const alice = issue({ names: ["alice"], keyType: "ed25519" });
const psk = { identity: "device", key: randomBytes(32) };
const hex = psk.key.toString("hex");
const files = { ca: root.cert, cert: localhost.cert, key: localhost.key, alice: alice.cert, alicekey: alice.key };
const VERSIONS = [
  ["TLSv1.2", "-tls1_2", "1.2"],
  ["TLSv1.3", "-tls1_3", "1.3"],
];

describe.skipIf(lacks("openssl", "openssl")).each(modes)("$name client and openssl s_server", (mode) => {
  async function serverWith(flags) {
    const server = await startOpenssl(flags, files);
    onTestFinished(server.stop);
    return { host: server.host, port: server.port };
  }

  async function talk(address, tls) {
    const socket = await mode.pick(ssl.connect, ssl.connectSync)({ ...address, tls });
    await socket.write("pike\nCLOSE\n");
    expect([await socket.readLine(), await socket.read()]).toEqual(["ekip", null]);
    await socket.close();
    return socket.tls;
  }

  test.each(VERSIONS)("mutual TLS, ALPN and resumption with %s", async (version, flag) => {
    const address = await serverWith(`${flag} -cert cert -key key -CAfile ca -Verify 2 -verify_return_error -alpn x`);
    const context = new ssl.Context({ ca: root.cert, ...alice, alpn: ["y", "x"] });
    for (const isResumed of [false, true]) {
      expect(await talk(address, context)).toMatchObject({
        version,
        isResumed,
        isVerified: true,
        alpn: "x",
        ending: "clean",
      });
    }
    const stranger = { ca: root.cert, ...ssl.createCertificateSync({ names: ["stranger"] }) };
    await expect(talk(address, stranger)).rejects.toMatchObject({ name: "NetworkError" });
  });

  test.each(VERSIONS)("a pre-shared key with %s", async (version, flag) => {
    const address = await serverWith(`${flag} -nocert -psk ${hex} -psk_identity device`);
    expect(await talk(address, new ssl.Context({ psk }))).toMatchObject({ version, pskIdentity: "device" });
  });

  test.each([
    ["TLSv1", "-tls1"],
    ["TLSv1.1", "-tls1_1"],
  ])("%s only by explicit choice", async (version, flag) => {
    const address = await serverWith(`${flag} -cipher DEFAULT:@SECLEVEL=0 -cert cert -key key`);
    await expect(talk(address, new ssl.Context({ ca: root.cert }))).rejects.toMatchObject({
      code: "TLS_NO_SHARED_VERSION",
    });
    expect(await talk(address, new ssl.Context({ ca: root.cert, minVersion: version }))).toMatchObject({ version });
  });

  test("probe finds what it was told to accept", async () => {
    const address = await serverWith("-cert cert -key key -tls1_2 -cipher ECDHE-ECDSA-CAMELLIA128-SHA256");
    const suites = ["TLS_ECDHE_ECDSA_WITH_CAMELLIA_128_CBC_SHA256"];
    expect(await mode.pick(ssl.probe, ssl.probeSync)(address)).toEqual([{ version: "TLSv1.2", suites }]);
  });
});

const lacksClients = lacks("openssl", "openssl") || lacks("gnutls-cli", "gnutls-bin") || lacks("curl", "curl");

describe.skipIf(lacksClients).each(modes)("$name server", (mode) => {
  /** A blocking socket cannot listen, so it dials a relay that joins it to the client, and then plays the server. */
  async function start(require, options, isBlocking) {
    const [{ Context, serve }, net] = [require("@pike/ssl"), require("@pike/net")];
    const tls = new Context(options);
    const answer = ({ tls: { version, isResumed, isVerified, pskIdentity = "-" } }) =>
      `HTTP/1.0 200 OK\r\n\r\n<${version} resumed=${isResumed} verified=${isVerified} psk=${pskIdentity}>\n`;
    if (!isBlocking) {
      const { port } = await serve(
        { tls },
        async (socket) => (await socket.readLine()) && socket.write(answer(socket)),
      );
      return { port };
    }
    return {
      answerAt(port) {
        const socket = net.connectSync({ host: "127.0.0.1", port });
        socket.startTls(tls, { role: "server" });
        if (socket.readLine()) socket.write(answer(socket));
        socket.close();
      },
    };
  }

  async function listening(onSocket) {
    const server = createServer({ allowHalfOpen: true }, onSocket);
    await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
    onTestFinished(() => void server.close());
    return server.address().port;
  }

  async function serverWith(options, bench = workbench(files)) {
    const server = await inThread(start, options, mode.isBlocking);
    onTestFinished(() => (bench.remove(), server.stop()));
    const clients = [];
    const join = (a, b) =>
      [a.pipe(b), b.pipe(a)].forEach((socket) => socket.on("error", () => (a.destroy(), b.destroy())));
    const back = mode.isBlocking && (await listening((socket) => join(socket, clients.shift())));
    const port =
      server.port ??
      (await listening((client) => (clients.push(client), server.answerAt(back).catch(() => client.destroy()))));
    return async (line) => {
      const { stdout } = await bench.run(line.replaceAll("PORT", port), {
        input: "GET / HTTP/1.0\r\n\r\n",
        check: false,
      });
      return String(stdout).match(/<TLS.*>/g) ?? [];
    };
  }

  test.each(VERSIONS)("mutual TLS and resumption with %s", async (version, flag, number) => {
    const run = await serverWith({ certs: [issue({ names: ["other.test"] }), localhost], ca: root.cert });
    const [fresh, resumed] = [false, true].map((isResumed) => `<${version} resumed=${isResumed} verified=true psk=->`);
    const sClient = `openssl s_client -connect 127.0.0.1:PORT -servername localhost -verify_hostname localhost ${flag} -CAfile ca -verify_return_error -quiet`;
    expect(await run(`${sClient} -cert alice -key alicekey -sess_out session`)).toEqual([fresh]);
    expect(await run(`${sClient} -sess_in session`)).toEqual([resumed]);
    expect(await run(sClient)).toEqual([]);

    const gnutls = `gnutls-cli --x509cafile ca --x509certfile alice --x509keyfile alicekey --priority NORMAL:-VERS-ALL:+VERS-TLS${number} --sni-hostname localhost -p PORT 127.0.0.1`;
    expect(await run(gnutls)).toEqual([fresh]);
    expect(await run(`${gnutls} --resume --waitresumption`)).toEqual([resumed]);

    // With TLS 1.2 curl takes no tickets, so this is the server's session cache.
    const curl = `curl -sS --noproxy * --cacert ca --cert alice --key alicekey --tlsv${number} --tls-max ${number} --resolve localhost:PORT:127.0.0.1`;
    expect(await run(`${curl} https://localhost:PORT/ https://localhost:PORT/`)).toEqual([fresh, resumed]);
  });

  test.each(VERSIONS)("a %s session moves only to a server with the same ticket keys", async (version, flag) => {
    const [bench, ticketKeys] = [workbench(files), randomBytes(48)];
    const sClient = `openssl s_client -connect 127.0.0.1:PORT ${flag} -quiet`;
    const visit = async (ticketKeys, flags) =>
      (await serverWith({ certs: [localhost], ticketKeys }, bench))(`${sClient} ${flags}`);
    const [fresh, resumed] = [false, true].map((isResumed) => [
      `<${version} resumed=${isResumed} verified=false psk=->`,
    ]);
    expect(await visit(ticketKeys, "-sess_out session")).toEqual(fresh);
    expect(await visit(ticketKeys, "-sess_in session")).toEqual(resumed);
    expect(await visit(randomBytes(48), "-sess_in session")).toEqual(fresh);
  });

  test("curl takes our pin of a key", async () => {
    const run = await serverWith({ certs: [localhost] });
    const pinnedTo = ({ cert }) =>
      run(
        `curl -sS --noproxy * --cacert ca --pinnedpubkey ${ssl.inspectCertificate(cert).pin.replace("/", "//")} https://127.0.0.1:PORT/`,
      );
    expect(await pinnedTo(localhost)).toHaveLength(1);
    expect(await pinnedTo(alice)).toEqual([]);
  });

  test.each(VERSIONS)("a pre-shared key with %s", async (version, flag, number) => {
    const run = await serverWith({ psk, suites: ssl.getSuites({ forwardSecrecy: false }) });
    const expected = [`<${version} resumed=false verified=false psk=device>`];
    expect(
      await run(`openssl s_client -connect 127.0.0.1:PORT ${flag} -psk ${hex} -psk_identity device -quiet`),
    ).toEqual(expected);
    // gnutls-cli 3.7 crashes after a TLS 1.2 handshake with ECDHE-PSK, whoever the server is.
    const priority = `NORMAL:-VERS-ALL:+VERS-TLS${number}:+${number === "1.2" ? "PSK" : "ECDHE-PSK"}`;
    expect(
      await run(`gnutls-cli --pskusername device --pskkey ${hex} --priority ${priority} -p PORT 127.0.0.1`),
    ).toEqual(expected);
  });
});

// The group is read, not negotiated, since some systems turn finite-field Diffie-Hellman off in their TLS clients.
test.skipIf(lacks("openssl", "openssl"))("a server with a pre-shared key has a 3,072-bit group for DHE", async () => {
  const createSecureContext = vi.spyOn(nodeTls, "createSecureContext");
  onTestFinished(() => createSecureContext.mockRestore());
  const server = await ssl.serve({ tls: new ssl.Context({ psk }) }, (socket) => socket.close());
  onTestFinished(() => server.close());
  await (await ssl.connect({ host: "127.0.0.1", port: server.port, tls: new ssl.Context({ psk }) })).close();

  const group = createSecureContext.mock.calls.map(([{ dhparam }]) => dhparam).find(Boolean);
  const bench = workbench({ group });
  onTestFinished(bench.remove);
  const { stdout } = await bench.run("openssl asn1parse -in group");
  const integers = [...String(stdout).matchAll(/INTEGER +:(\w+)/g)].map(([, digits]) => digits);
  expect(integers).toEqual([expect.stringMatching(/^F{16}C90FDAA2\w{720}A93AD2CAF{16}$/), "02"]);
});
