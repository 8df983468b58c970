import type { Address, ListenOptions, Server } from "@pike/net";
import type { EngineOptions } from "../wire/engine.js";
import type { Version } from "../wire/message.js";
import type { SecurityLevel, User } from "../wire/usm.js";

/** A version 3 user that an agent or receiver accepts. */
export interface ServerUser extends User {
  /** The least protection that its messages must have. Defaults to all that the user has keys for. */
  minSecurityLevel?: SecurityLevel;
}

/** What agents and receivers have in common. The engine ID is random unless it is given. */
export interface EndpointOptions extends Omit<ListenOptions, "path">, EngineOptions {
  /** The time that a handler's promise may take, in ms. Defaults to 5 s. */
  timeout?: number;
  /** How many messages may wait for handlers; later ones are dropped. Defaults to 1,024. */
  maxPendingRequests?: number;
  /** Gets what handlers throw, and the reason for each message that is refused. */
  onError?: (error: unknown) => void;
}

/** A listening agent or receiver. */
export interface Endpoint extends Server {
  /** Its version 3 engine ID. */
  readonly engineId: Uint8Array;
  /** Its boots counter. */
  readonly engineBoots: number;
}

/** Who sent a message that was accepted. */
export interface Sender extends Address {
  /** The message's version. */
  version: Version;
  /** In versions 1 and 2c. */
  community?: string;
  /** The user's name, in version 3. */
  user?: string;
  /** Always `noAuthNoPriv` before version 3. */
  securityLevel: SecurityLevel;
  /** The context's name, usually empty. */
  context: string;
}
