export { createClient, createClientSync, type Client, type ClientSync, type GenericClient } from "./client/client.js";
export type { ClientOptions, Document, Job, JobOptions, StatusOptions } from "./client/options.js";
export type { JobDetails, JobType } from "./wire/commands.js";
