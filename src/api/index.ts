// The API client, as the package exports it.
export { batchOf } from "./batch.js";
export { allPages, ApiError, createClient, type Client, type ClientOptions } from "./client.js";
export type { Answered, RouteKey, Sent } from "./contract.js";
