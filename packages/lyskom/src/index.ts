export type { ConferenceOptions, JoinOptions, LoginOptions, LookupOptions, ConnectOptions } from "./client/options.js";
export { connect, connectSync } from "./client/session.js";
export type { GenericSession, Person, Session, SessionSync } from "./client/session.js";
export { LysKomError } from "./wire/errors.js";
export type { NewText, Recipient, Text } from "./wire/text.js";
export type {
  CallArguments,
  CallName,
  CallResult,
  EventName,
  SessionEvent,
  Structure,
  StructureInput,
  StructureName,
} from "./wire/types.js";
