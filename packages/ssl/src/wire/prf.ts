import { concatBytes, toBytes } from "@pike/buffer";

/** The pseudorandom function of TLS 1.0 and 1.1 (RFC 2246 §5). */
export function prfTls10(secret: Uint8Array, label: string, seed: Uint8Array, length: number): Uint8Array {
  // The halves share the middle byte of a secret of odd length.
  const half = Math.ceil(secret.length / 2);
  const sha1 = expand("sha1", secret.subarray(secret.length - half), label, seed, length);
  return expand("md5", secret.subarray(0, half), label, seed, length).map((byte, index) => byte ^ sha1[index]);
}

/** The pseudorandom function of TLS 1.2 (RFC 5246 §5). A suite whose name ends in SHA384 uses that hash. */
export function prfTls12(
  secret: Uint8Array,
  label: string,
  seed: Uint8Array,
  length: number,
  hash: "sha256" | "sha384" | "sha512" = "sha256",
): Uint8Array {
  return expand(hash, secret, label, seed, length);
}

/** P_hash */
function expand(hash: string, secret: Uint8Array, label: string, seed: Uint8Array, length: number): Uint8Array {
  if (!Number.isInteger(length) || length < 0) throw new RangeError(`Cannot derive ${length} bytes`);
  const { createHmac } = process.getBuiltinModule("node:crypto");
  const labelled = concatBytes([toBytes(label), seed]);
  const output = new Uint8Array(length);
  for (let at = 0, chained = labelled; at < length; at += chained.length) {
    chained = createHmac(hash, secret).update(chained).digest();
    output.set(
      createHmac(hash, secret)
        .update(chained)
        .update(labelled)
        .digest()
        .subarray(0, length - at),
      at,
    );
  }
  return output;
}
