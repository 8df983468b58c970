import { toText } from "@pike/buffer";
import { connect, connectSync, FOLDER_BROWSING } from "@pike/obex";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { startObexftpd } from "../peers/obexftpd.mjs";
import { failureOf, modes } from "../support/modes.js";
import { lacks } from "../support/needs.mjs";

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
