import { toText } from "@pike/buffer";
import { connect, connectSync, FOLDER_BROWSING } from "@pike/obex";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { startObexftpd } from "../peers/obexftpd.mjs";
import { startOpenobex } from "../peers/openobex.mjs";
import { failureOf, modes } from "../support/modes.js";
import { lacks, lacksRoot } from "../support/needs.mjs";

test.skipIf(lacks("obexftpd", "obexftp")).each(modes)(
  "obexftpd stores, lists and serves files, $name",
  async (mode) => {
    const { port, root, stop } = await startObexftpd();
    onTestFinished(stop);
    const client = await mode.pick(connect, connectSync)({ host: "127.0.0.1", port, target: FOLDER_BROWSING });
    await client.put("a.txt", "hello");
    await expect.poll(() => readFileSync(join(root, "a.txt"), "utf8")).toBe("hello");
    expect(toText((await client.get("a.txt")).body)).toBe("hello");
    expect(toText((await client.get({ type: "x-obex/folder-listing" })).body)).toContain('name="a.txt"');

    const large = Uint8Array.from({ length: 3 * client.maxPacketBytes }, (_, i) => i % 251);
    writeFileSync(join(root, "large"), large);
    expect(Buffer.compare((await client.get("large")).body, large)).toBe(0);
    expect(await failureOf(() => client.get("missing"))).toMatchObject({ code: "REFUSED", peerCode: 404 });

    // This server turns down SETPATH.
    expect(await failureOf(() => client.setPath("sub", { create: true }))).toMatchObject({ peerCode: 501 });
    await client.disconnect();
  },
);

test.skipIf(lacks("obex_test", "openobex-apps") || lacks("socat", "socat") || lacksRoot("OpenOBEX")).each(modes)(
  "OpenOBEX takes a put of many packets, setpath, delete and aborts, $name",
  async (mode) => {
    const { path, root, output, stop } = await startOpenobex();
    onTestFinished(stop);
    const client = await mode.pick(connect, connectSync)({ path });
    const large = Uint8Array.from({ length: 5 * client.maxPacketBytes }, (_, i) => i % 251);
    // The headers alone need two packets.
    const [description, http] = ["d".repeat(400), new Uint8Array(800)];
    await client.put({ name: "large", description, http }, [large.subarray(0, 7), large.subarray(7)]);
    expect(Buffer.compare(readFileSync(join(root, "large")), large)).toBe(0);

    function* failing() {
      yield large;
      throw new Error("The source broke");
    }
    expect((await failureOf(() => client.put("part", failing()))).message).toBe("The source broke");
    for await (const chunk of client.getChunks("large")) if (chunk.length > 0) break;
    expect(Buffer.compare((await client.get("large")).body, large)).toBe(0);

    await client.setPath("/sub");
    await client.delete("large");
    expect(await failureOf(() => client.session("create"))).toMatchObject({ code: "REFUSED", peerCode: 501 });
    await client.disconnect();
    expect(output().match(/Wrote \w+|aborted|SETPATH|PUT without a body/g)).toEqual([
      "Wrote large",
      "aborted",
      "aborted",
      "SETPATH",
      "SETPATH",
      "PUT without a body",
    ]);
  },
);
