import { estimateHandlers } from "./batches/estimates.js";
import { batchHandlers } from "./batches/handlers.js";
import { figureHandlers } from "./figures/handlers.js";
import { notificationHandlers } from "./notifications/handlers.js";
import { oversightHandlers } from "./oversight/handlers.js";
import { producerHandlers } from "./producer/handlers.js";
import { registerHandlers } from "./registers/handlers.js";
import { auditHandlers } from "./reports/audit.js";
import { reportHandlers } from "./reports/handlers.js";
import { paymentFileHandlers } from "./reports/payment-file.js";
import { summaryHandlers } from "./reports/summary.js";
import type { Handlers } from "./services.js";
import { worklistHandlers } from "./worklist/handlers.js";

export const HANDLERS: Handlers = {
  "GET /sign-in": (_, __, { signIn }) => Promise.resolve(signIn.offer),
  "GET /me": (_, user) => Promise.resolve(user),
  ...batchHandlers,
  ...estimateHandlers,
  ...figureHandlers,
  ...notificationHandlers,
  ...producerHandlers,
  ...registerHandlers,
  ...worklistHandlers,
  ...oversightHandlers,
  ...auditHandlers,
  ...summaryHandlers,
  ...reportHandlers,
  ...paymentFileHandlers,
};
