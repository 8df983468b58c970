/** Loaded on first use, which keeps importing this package light. */
export const nodeCrypto = (): typeof import("node:crypto") => process.getBuiltinModule("node:crypto");

export function sha256(data: Uint8Array | string): Buffer {
  return nodeCrypto().createHash("sha256").update(data).digest();
}
