import { ruleChangeHandlers } from "../admin/rule-changes.js";
import { estimateHandlers } from "../confirm/estimates.js";
import { batchHandlers } from "../confirm/handlers.js";
import { figureHandlers } from "../figures/handlers.js";
import { notificationHandlers } from "../notifications/handlers.js";
import type { LoadedFeature } from "../platform/feature.js";
import type { Handlers } from "../platform/services.js";
import { registerHandlers } from "../registers/handlers.js";
import { auditHandlers } from "../reports/audit.js";
import { reportHandlers } from "../reports/handlers.js";
import { paymentFileHandlers } from "../reports/payment-file.js";
import { summaryHandlers } from "../reports/summary.js";
import { totalHandlers } from "../reports/totals.js";
import { worksheetHandlers } from "../reports/worksheets.js";
import { oversightHandlers } from "../sign/account-handlers.js";
import { worklistHandlers } from "../sign/handlers.js";

const HANDLERS: Partial<Handlers> = {
  "GET /sign-in": (_, __, { signIn }) => Promise.resolve(signIn.offer),
  "GET /me": (_, user) => Promise.resolve(user),
  ...batchHandlers,
  ...estimateHandlers,
  ...ruleChangeHandlers,
  ...figureHandlers,
  ...notificationHandlers,
  ...registerHandlers,
  ...worklistHandlers,
  ...oversightHandlers,
  ...auditHandlers,
  ...summaryHandlers,
  ...totalHandlers,
  ...worksheetHandlers,
  ...reportHandlers,
  ...paymentFileHandlers,
};

export function handlersOf(features: readonly LoadedFeature[]): Partial<Handlers> {
  return features.reduce((all, feature) => ({ ...all, ...feature.handlers }), HANDLERS);
}
