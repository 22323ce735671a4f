import { parentsExist } from "../../../server/admin/checks/tools.js";
import type { FeatureHooks } from "../../../server/platform/feature.js";
import { receivables } from "../rules/receivables.js";
import { checkOldOffsets, checkReceivables } from "./check.js";
import { receivableHooks } from "./hooks.js";
import { openOffsets } from "./offsets.js";
import { establishOverpayments } from "./overpayments.js";
import { collectionsLike } from "./remittances.js";
import { receivableLines } from "./statement.js";

export const hooks: FeatureHooks = {
  registerHooks: [[receivables, receivableHooks]],
  overpaymentsSent: establishOverpayments,
  credits: collectionsLike,
  statement: receivableLines,
  offsets: { register: receivables, open: openOffsets },
  checks: [
    checkReceivables,
    checkOldOffsets,
    parentsExist("debt_events", "record_id", "records", (id) => `Record ${id}`),
  ],
  digested: {
    debt_events: [
      "at",
      "id",
      "record_id",
      "type",
      "date",
      "cents",
      "receipt",
      "note",
      "payment_id",
      "by_id",
      "by_name",
    ],
  },
};
