import { createHmac, randomBytes } from "node:crypto";
import { isSameSecret } from "./auth.js";

// Requests on several connections arrive out of order, so counts are checked against a window.
const WINDOW = 1024n;
const WINDOW_MASK = (1n << WINDOW) - 1n;

interface Uses {
  issued: number;
  highest: number;
  /** Bit n stands for the count `highest - n`. */
  seen: bigint;
}

/** Issues signed nonces, which cost no memory until a client has used one with the right password. */
export class Nonces {
  readonly #uses = new Map<string, Uses>();
  /** Nonces issued up to this time may have been forgotten, and so cannot start afresh. */
  #forgottenUpTo = 0;

  constructor(
    private readonly key: string | Uint8Array,
    private readonly realm: string,
    readonly lifetime: number,
    private readonly maxNonces: number,
  ) {}

  issue(): string {
    return this.#sign(
      `${Math.max(Date.now(), this.#forgottenUpTo + 1).toString(36)}.${randomBytes(12).toString("hex")}`,
    );
  }

  /** When `nonce` was issued, if it is one of ours and still good. */
  issuedAt(nonce: string): number | undefined {
    const issued = parseInt(nonce, 36);
    const isOurs = isSameSecret(nonce, this.#sign(nonce.slice(0, Math.max(nonce.lastIndexOf("."), 0))));
    // Either way, since the clock of another instance may be ahead.
    return isOurs && Math.abs(Date.now() - issued) <= this.lifetime ? issued : undefined;
  }

  /** Records one use. False if it is a replay, or too old to tell. */
  claim(nonce: string, count: number, issued: number): boolean {
    let uses = this.#uses.get(nonce);
    if (!uses) {
      if (issued <= this.#forgottenUpTo) return false;
      this.#makeRoom();
      this.#uses.set(nonce, (uses = { issued, highest: 0, seen: 1n }));
    }
    const ahead = BigInt(count - uses.highest);
    if (ahead > 0n) {
      uses.seen = ahead >= WINDOW ? 1n : ((uses.seen << ahead) | 1n) & WINDOW_MASK;
      uses.highest = count;
      return true;
    }
    if (-ahead >= WINDOW || (uses.seen >> -ahead) & 1n) return false;
    uses.seen |= 1n << -ahead;
    return true;
  }

  #makeRoom(): void {
    for (const [nonce, { issued }] of this.#uses) {
      if (this.#uses.size < this.maxNonces && Date.now() - issued <= this.lifetime) return;
      this.#uses.delete(nonce);
      this.#forgottenUpTo = Math.max(this.#forgottenUpTo, issued);
    }
  }

  #sign(text: string): string {
    return `${text}.${createHmac("sha256", this.key).update(`${text} ${this.realm}`).digest("hex").slice(0, 32)}`;
  }
}
