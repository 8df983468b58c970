import { PikeError } from "@pike/core";

/**
 * Passes a server's error to the user's `onError`. Without one, a peer's fault is routine and is dropped, while
 * any other error is a bug in a handler and is printed as a process warning.
 */
export function reportError(error: unknown, onError: ((error: unknown) => void) | undefined): void {
  try {
    if (onError) return onError(error);
    if (error instanceof PikeError) return;
  } catch (failure) {
    error = failure;
  }
  process.emitWarning("A server's handler threw an error", { detail: (error as Error)?.stack ?? String(error) });
}
