import { z } from "zod";
import { STAFF } from "../../core/values/users.js";
import { account, accountKey, caution } from "./batches.js";
import { MOST_BATCH_ROWS } from "./limits.js";
import { chosen, scope, worked } from "./payments.js";
import { id, money, page, paging, receiptNumber, type Route, rowValues, shortText } from "./route.js";
const note = shortText.min(1);

const need = z.object({
  kind: z.enum(["producers", "eligibility", "members", "funds", "stopped", "certify", "sign"]),
  text: z.string(),
  register: z.string().optional().describe("Where it is entered"),
  drafts: z
    .array(z.object({ values: rowValues, version: z.number().optional() }))
    .optional()
    .describe("The register's rows, filled in as far as is known"),
  account: z.number().optional().describe("The payment that is stopped"),
  done: z.boolean(),
  ready: z.boolean().describe("Nothing that comes earlier stands in its way"),
});
export type Need = z.infer<typeof need>;

const checklist = z.object({ needs: z.array(need), signed: money.describe("The net that is signed so far") });
export type Checklist = z.infer<typeof checklist>;

export const oversightRoutes = {
  "GET /receipts/:receipt": {
    summary: "What a receipt's payments still need before they are signed",
    roles: STAFF,
    params: z.object({ receipt: receiptNumber }),
    response: checklist,
  },
  "POST /payments/return": {
    summary: "Return payments to whoever confirmed them, with a note",
    roles: ["certifier", "signer"],
    body: chosen.extend({ note }),
    response: worked,
  },
  "GET /returns": {
    summary: "Returned payments that wait for an answer, the user's own first",
    roles: STAFF,
    query: scope.pick({ place: true }),
    response: z.array(account.extend({ mine: z.boolean() })),
  },
  "POST /accounts/:id/answer": {
    summary: "Answer a return without changing the payment, which then goes back to be certified",
    roles: ["county", "state"],
    params: z.object({ id }),
    body: z.object({ note }),
    response: account,
  },
  "POST /accounts/:id/approval-date": {
    summary: "Correct the original approval date, and so the sequestration rate",
    roles: ["state"],
    params: z.object({ id }),
    body: z.object({ date: z.iso.date(), reason: note }),
    response: account,
  },
  "POST /reviews": {
    summary: "Mark amounts as reviewed with these inputs, or take back one's own mark",
    roles: STAFF,
    body: z.object({
      program: shortText,
      amounts: z
        .array(accountKey.extend({ item: shortText, gross: money, inputs: shortText.describe("Their fingerprint") }))
        .min(1)
        .max(12 * MOST_BATCH_ROWS),
      reviewed: z.boolean(),
    }),
    response: z.object({ amounts: z.number() }),
  },
  "GET /reviews/waiting": {
    summary: "Recorded payments that no second person has reviewed, the largest doubt first",
    roles: STAFF,
    query: scope.extend(paging),
    response: page(account.extend({ gross: money, stake: money, cautions: z.array(caution) })),
  },
} as const satisfies Record<string, Route>;
