import { connect, serve } from "@pike/telnet";

export const opening = Buffer.from(
  "\xff\xfd\x01\xff\xfd\x03\xff\xfc\x18\xff\xfb\x1f\xff\xfa\x1f\0P\0\x18\xff\xf0a lime\x1b[D\bn\r\n",
  "latin1",
);

export function start() {
  return serve({}, async (session) => {
    for (let line; (line = await session.readLine({ prompt: "> " })) !== null;) await session.writeLine(`[${line}]`);
  });
}

export async function converse(address) {
  const client = await connect(address);
  await client.waitFor("> ");
  await client.writeLine("hello");
  await client.waitFor("[hello]");
  await client.close();
}
