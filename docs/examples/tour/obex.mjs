import { serve } from "@pike/net";
import { connect, connectSync, decodeHeaders, encodeHeaders, Opcode } from "@pike/obex";

export const title = "obex: send a business card and fetch it back";

const CARD = "BEGIN:VCARD\r\nVERSION:3.0\r\nFN:Ann\r\nEND:VCARD\r\n";

// A scripted device that holds one small object.
export async function startServers() {
  const { host, port } = await serve({}, async (socket) => {
    let stored;
    for (let opcode; opcode !== Opcode.DISCONNECT;) {
      const prefix = await socket.readExactly(3);
      const data = await socket.readExactly(prefix[1] * 256 + prefix[2] - 3);
      opcode = prefix[0];
      let answer = [];
      if (opcode === Opcode.CONNECT) answer = [0x10, 0, 4, 0];
      if (opcode === (Opcode.PUT | Opcode.FINAL)) stored = decodeHeaders(data);
      if (opcode === (Opcode.GET | Opcode.FINAL)) answer = encodeHeaders(stored);
      await socket.write(Uint8Array.of(0xa0, (answer.length + 3) >> 8, answer.length + 3, ...answer));
    }
  });
  return { host, port };
}

export function blocking(address) {
  const device = connectSync(address);
  device.put({ name: "ann.vcf", type: "text/vcard" }, CARD);
  const { headers, body } = device.get("ann.vcf");
  console.log(`${headers.name}: ${body.length} bytes of ${headers.type}`);
  device.close();
}

export async function awaiting(address) {
  const device = await connect(address);
  await device.put({ name: "ann.vcf", type: "text/vcard" }, CARD);
  const { headers, body } = await device.get("ann.vcf");
  console.log(`${headers.name}: ${body.length} bytes of ${headers.type}`);
  await device.close();
}
