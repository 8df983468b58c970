export { connect, connectSync, type Client, type ClientSync, type GenericClient } from "./client/client.js";
export type { CommandOptions, ConnectOptions, Response } from "./client/connection.js";
export type { Article, Head } from "./wire/article.js";
export type { ArticleId, Range } from "./wire/commands.js";
export type { Posting } from "./wire/compose.js";
export type { ArticlePointer, Group, GroupDescription, Overview, SelectedGroup } from "./wire/responses.js";
