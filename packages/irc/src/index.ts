export { connect, connectSync, type Client, type ClientSync, type GenericClient } from "./client/client.js";
export type { CloseOptions, ConnectOptions, FloodControl, JoinOptions, PartOptions } from "./client/options.js";
export type { SendOptions } from "./client/options.js";
export type { Channel, EventBase, IrcEvent, ModeChange, Person } from "./wire/events.js";
export { formatMessage, parseMessage, type Message, type OutgoingMessage } from "./wire/message.js";
