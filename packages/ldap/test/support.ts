import { fileURLToPath } from "node:url";
import { inThread } from "../../../test/support/thread.mjs";

/** The scripted directory, in a thread of its own so that a blocking client can use it. */
export function scriptedDirectory() {
  const path = fileURLToPath(new URL("scripted-directory.mjs", import.meta.url));
  return inThread((require, file) => require(file).startDirectory(), path);
}
