import { queueTurn } from "@pike/net/internal";
import type { ServerResponse } from "node:http";
import type { Duplex } from "node:stream";

/**
 * Holds back the requests that a client sends ahead, and stops reading until they have had their turn. Node would start
 * a handler for each at once, however many come.
 */
export class Pipeline {
  readonly #socket: Duplex;
  #waiting = 0;
  #isDetached = false;

  constructor(socket: Duplex) {
    this.#socket = socket;
    socket.on("resume", this.#holdIfWaiting);
  }

  /** Calls `start` once the responses before `response` have left, and the other connections have had a turn. */
  enqueue(response: ServerResponse, start: () => void): void {
    this.#waiting++;
    this.#socket.pause();
    const takeTurn = (): void => {
      if (this.#socket.destroyed) return;
      if (--this.#waiting === 0 && !this.#isDetached) this.#socket.resume();
      start();
    };
    response.once("socket", () => queueTurn(takeTurn));
  }

  /** Leaves the socket's flow to whoever has upgraded it. */
  detach(): void {
    this.#isDetached = true;
    this.#socket.off("resume", this.#holdIfWaiting);
  }

  // Node resumes the socket after each request that it has parsed.
  readonly #holdIfWaiting = (): void => {
    if (this.#waiting > 0) this.#socket.pause();
  };
}
