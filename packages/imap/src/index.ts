export { MemoryStore, type MemoryStoreOptions } from "./server/memory-store.js";
export type { Login, ServeOptions, Session } from "./server/options.js";
export { serve } from "./server/serve.js";
export { StoreError } from "./server/store.js";
export type { MailboxInfo, MessageInfo, NewMessage, Store } from "./server/store.js";
export type { Command, FetchItem, SearchKey, Section, SequenceSet, StatusItem } from "./wire/command.js";
export { parseCommand } from "./wire/parse-command.js";
