import { writeCertificate } from "../peers/launch.mjs";
import { scratchFolder } from "./process.mjs";

/** `{ cert, key }` from openssl, for localhost and 127.0.0.1. The certificate is its own anchor. */
export async function localhostCertificate() {
  const folder = scratchFolder("certificate");
  try {
    const { cert, key } = await writeCertificate(folder.path);
    return { cert, key };
  } finally {
    folder.remove();
  }
}
