import { createCertificate } from "@pike/ssl";

/** `{ cert, key }` for localhost and 127.0.0.1. The certificate is its own anchor. */
export const localhostCertificate = () => createCertificate({ names: ["localhost", "127.0.0.1"] });
