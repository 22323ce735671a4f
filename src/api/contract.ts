import type { z } from "zod";
import { batchRoutes } from "./routes/batches.js";
import { figureRoutes } from "./routes/figures.js";
import { notificationRoutes } from "./routes/notifications.js";
import { oversightRoutes } from "./routes/oversight.js";
import { paymentRoutes } from "./routes/payments.js";
import { producerRoutes } from "./routes/producer.js";
import { registerRoutes } from "./routes/registers.js";
import type { Route } from "./routes/route.js";
import { sessionRoutes } from "./routes/session.js";
import { worksheetRoutes } from "./routes/worksheets.js";

export const ROUTES = {
  ...sessionRoutes,
  ...batchRoutes,
  ...figureRoutes,
  ...paymentRoutes,
  ...oversightRoutes,
  ...notificationRoutes,
  ...producerRoutes,
  ...worksheetRoutes,
  ...registerRoutes,
} as const satisfies Record<string, Route>;

export type RouteKey = keyof typeof ROUTES;
type Declared<K extends RouteKey> = (typeof ROUTES)[K];

type Part<K extends RouteKey, Name extends string, Side extends "input" | "output"> =
  Declared<K> extends Record<Name, infer Schema>
    ? Record<Name, Schema extends z.ZodType ? (Side extends "input" ? z.input<Schema> : z.output<Schema>) : Uint8Array>
    : unknown;

type Parts<K extends RouteKey, Side extends "input" | "output"> = Part<K, "params", Side> &
  Part<K, "query", Side> &
  Part<K, "body", Side> &
  (Declared<K> extends { idempotent: true } ? { key: string } : unknown);

/** A request as the client sends it, and as a handler receives it. */
export type Sent<K extends RouteKey> = Parts<K, "input">;
export type Received<K extends RouteKey> = Parts<K, "output">;

export type Answered<K extends RouteKey, Download> = Declared<K>["response"] extends z.ZodType
  ? z.output<Declared<K>["response"]>
  : Download;
