// For the other @pike packages only: this entry point may change in any release.
export { AsyncDriver } from "./async-driver.js";
export { BlockingDriver } from "./blocking-driver.js";
export {
  awaitValue,
  cursorOver,
  enterPhase,
  isCancelled,
  mapConcurrently,
  sleep,
  spawn,
  waitUntil,
  withTimeout,
} from "./combinators.js";
export { Condition, Deferred, Mutex } from "./condition.js";
export { checkTimeout, DEFAULT_TIMEOUT, Driver, timeoutError, type Cursor } from "./driver.js";
export { checkLimit } from "./limits.js";
export type { Task } from "./task.js";
export type { Timer } from "./timers.js";
