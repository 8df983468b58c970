import type { Op } from "@pike/core";
import type { Command, Named } from "../wire/command.js";
import { fetch } from "./fetch.js";
import { idle } from "./idle.js";
import { authenticate, logIn, startTls } from "./login.js";
import { create, list, remove, rename, select, status, subscribe } from "./mailboxes.js";
import { append, close, copy, expunge, store } from "./messages.js";
import { Refusal } from "./refusal.js";
import { search } from "./search.js";
import type { Session } from "./session.js";

/** The response code of the OK, if it has one, or `false` if the handler has sent the OK itself. */
type Outcome = string | false | void;
type State = "any" | "anonymous" | "authenticated" | "selected";
type Row<C> = [State, (session: Session, command: C) => Op<Outcome>];

const COMMANDS: { [N in Command["name"]]: Row<Named<N>> } = {
  CAPABILITY: ["any", immediately((session) => session.untagged(session.capabilities))],
  NOOP: ["any", poll],
  LOGOUT: ["any", immediately(logOut)],
  STARTTLS: ["anonymous", startTls],
  LOGIN: ["anonymous", logIn],
  AUTHENTICATE: ["anonymous", authenticate],
  NAMESPACE: ["authenticated", immediately((session) => session.untagged('NAMESPACE (("" "/")) NIL NIL'))],
  SELECT: ["authenticated", exclusive(select)],
  EXAMINE: ["authenticated", exclusive(select)],
  CREATE: ["authenticated", exclusive(create)],
  DELETE: ["authenticated", exclusive(remove)],
  RENAME: ["authenticated", exclusive(rename)],
  SUBSCRIBE: ["authenticated", exclusive(subscribe)],
  UNSUBSCRIBE: ["authenticated", exclusive(subscribe)],
  LIST: ["authenticated", list],
  LSUB: ["authenticated", list],
  STATUS: ["authenticated", exclusive(status)],
  APPEND: ["authenticated", exclusive(append)],
  IDLE: ["authenticated", idle],
  CHECK: ["selected", poll],
  CLOSE: ["selected", exclusive(close)],
  UNSELECT: ["selected", immediately((session) => (session.selection = undefined))],
  EXPUNGE: ["selected", exclusive(expunge)],
  SEARCH: ["selected", search],
  FETCH: ["selected", fetch],
  STORE: ["selected", exclusive(store)],
  COPY: ["selected", exclusive(copy)],
  MOVE: ["selected", exclusive(copy)],
};

export function* execute(session: Session, command: Command): Op<Outcome> {
  const [state, handle] = COMMANDS[command.name] as Row<Command>;
  if (state === "anonymous" && session.account) throw new Refusal("BAD", "Already logged in");
  if ((state === "authenticated" || state === "selected") && !session.account) throw new Refusal("BAD", "Log in first");
  if (state === "selected" && !session.selection) throw new Refusal("BAD", "Select a mailbox first");
  const outcome = yield* handle(session, command);
  yield* catchUpAfter(session);
  const keepsNumbers = "isByUid" in command && !command.isByUid && command.name !== "COPY" && command.name !== "MOVE";
  if (!keepsNumbers) session.selection?.reportRemovals();
  return outcome;
}

/** The command has taken effect, so a failure here must not turn into a NO, which would make the client repeat it. */
function* catchUpAfter(session: Session): Op<void> {
  try {
    yield* session.selection?.catchUp() ?? [];
  } catch (error) {
    // The selection stays stale, so the next command that needs it meets the same failure.
    if (!(error instanceof Refusal)) throw error;
  }
}

function immediately(act: (session: Session) => void): (session: Session) => Op<void> {
  return function* (session) {
    act(session);
  };
}

function exclusive<C>(handle: Row<C>[1]): Row<C>[1] {
  return (session, command) => session.account!.exclusively(handle(session, command));
}

function logOut(session: Session): void {
  session.untagged("BYE Logging out");
  session.selection = undefined;
  session.isOver = true;
}

function* poll({ selection }: Session): Op<void> {
  if (!selection) return;
  selection.isStale = true;
  yield* selection.catchUp();
}
