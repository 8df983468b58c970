/** A client's session, with what its full handshake proved: a resumed handshake shows no certificate. */
export interface KeptSession {
  session: Uint8Array;
  peerChain: Uint8Array[];
  isVerified: boolean;
  expiresAt: number;
}

/** The latest session with each server. The one that was stored longest ago makes room. */
export class SessionCache {
  readonly #sessions = new Map<string, KeptSession>();

  constructor(readonly maxSessions: number) {}

  get(server: string): KeptSession | undefined {
    const kept = this.#sessions.get(server);
    if (kept && kept.expiresAt > Date.now()) return kept;
    this.delete(server);
    return undefined;
  }

  set(server: string, kept: KeptSession): void {
    this.delete(server);
    this.#sessions.set(server, kept);
    if (this.#sessions.size > this.maxSessions) this.delete(this.#sessions.keys().next().value!);
  }

  delete(server: string): void {
    this.#sessions.delete(server);
  }
}
