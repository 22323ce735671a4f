import { z } from "zod";
import { FIGURE_STATUSES } from "../../core/tables/figures.js";
import { STAFF } from "../../core/values/users.js";
import { REPORT_IDS } from "../../payments/reports.js";
import { PAYMENT_STATUSES, type PaymentStatus, WORKLIST_STEPS } from "../../payments/statuses.js";
import {
  customer,
  id,
  money,
  page,
  paging,
  place,
  problem,
  receiptNumber,
  type Route,
  shortText,
  year,
} from "./route.js";
import { account, accountKey, caution, review } from "./batches.js";
import { netAmounts, determination } from "./net.js";

const status = z.enum(Object.keys(PAYMENT_STATUSES) as [PaymentStatus, ...PaymentStatus[]]);

const payment = accountKey.extend({
  id: z.number(),
  account: z.number(),
  program: z.string(),
  name: z.string(),
  status,
  amount: money.describe("Negative for an overpayment"),
  lines: z
    .array(netAmounts.extend({ item: z.string() }))
    .describe("What changed in each crop or period since the last signed payment"),
  reason: z.string(),
  createdAt: z.string(),
  due: z.string().describe("The prompt payment due date, or the day that an overpayment goes to receivables"),
  interest: money.optional().describe("Prompt payment interest, up to today if not yet signed"),
  interestNote: z.string().optional(),
  owed: z
    .object({ label: z.string(), amount: money })
    .optional()
    .describe("What the producer still owes after this unsigned payment"),
  paidTo: z.array(z.object({ to: z.string(), as: z.string(), amount: money })),
  note: z.string().optional().describe("Why it must be certified again"),
  version: z.string().optional().describe("Stands for the payees and deductions shown, while it waits to be certified"),
  certifiedBy: z.string().optional(),
  closedBy: z.string().optional(),
  closedAt: z.string().optional(),
});
export type Payment = z.infer<typeof payment>;

const paymentToCheck = payment.extend({
  unusual: z.boolean().describe("It has a caution, a manual amount, a change or another payee. These come first"),
  cautions: z.array(caution),
  manual: z.array(z.object({ item: z.string(), gross: money, calculated: money.optional(), reason: z.string() })),
  changes: z.array(z.string()).describe("What has happened since it was last certified"),
  enteredBy: z.array(z.string()),
  reviews: z.array(review),
  calculations: z
    .array(z.object({ item: z.string(), entry: z.number() }))
    .describe("For `GET /entries/{id}/calculation`"),
  barred: z.string().optional().describe("Why this user cannot take the next step"),
});
export type PaymentToCheck = z.infer<typeof paymentToCheck>;

const entry = z.object({
  id: z.number(),
  at: z.string(),
  by: z.string(),
  text: z.string(),
  amount: money,
  explainable: z.boolean(),
  settlement: determination.optional(),
});
export type HistoryEntry = z.infer<typeof entry>;

const operand = z.object({
  label: z.string(),
  value: z.string(),
  row: z.number().optional(),
  column: z.string().optional(),
  source: z.string().optional(),
  status: z.enum(FIGURE_STATUSES).optional(),
});
const step = z.object({
  ...{
    label: z.string(),
    value: z.string(),
    shown: z.string(),
    formula: z.string(),
    working: z.string(),
    rounding: z.string(),
    rule: z.string(),
  },
  operands: z.array(operand).readonly(),
});

export const scope = z.object({
  place: place.optional(),
  year: year.optional(),
  program: shortText.optional(),
  customer: customer.optional(),
});
export type ListScope = z.infer<typeof scope>;

const summary = z.object({
  waiting: z.array(z.object({ text: z.string(), count: z.number(), view: z.string(), subject: z.string().optional() })),
  money: z.array(z.object({ status: z.string(), amount: money })),
});
export type Summary = z.infer<typeof summary>;

export const worked = z.object({
  done: z.array(z.number()),
  refused: z.array(z.object({ id: z.number(), reason: z.string() })),
});
export const chosen = z.object({ ids: z.array(id).min(1).max(2000) });
const report = z.object({ report: z.enum(REPORT_IDS) });
const isoDate = z.iso.date();

const reconciliation = z.object({
  lines: z.number(),
  matched: z.number(),
  problems: z.array(problem),
  problemCount: z.number(),
});

export const paymentRoutes = {
  "GET /summary": {
    summary: "What waits for this user, and the year's money by status",
    roles: STAFF,
    query: scope.extend({ year }),
    response: summary,
  },
  "POST /runs": {
    summary: "Queue the payment process for a place; it also starts by itself",
    roles: ["county", "certifier", "signer", "state", "national"],
    body: scope,
    response: z.object({ producers: z.number(), finished: z.boolean() }),
  },
  "GET /payments": {
    summary: "Payments and overpayments in one status, the unusual ones first",
    roles: STAFF,
    query: scope.extend({ status, receipt: receiptNumber.optional(), ...paging }),
    response: page(paymentToCheck),
  },
  "POST /payments/certify": {
    summary: "Certify payments",
    roles: WORKLIST_STEPS.certify.roles,
    body: chosen.extend({
      versions: z.record(shortText, shortText).optional().describe("By payment: its `version` as the certifier saw it"),
    }),
    response: worked,
  },
  "POST /payments/sign": {
    summary: "Sign payments that someone else entered and certified",
    roles: WORKLIST_STEPS.sign.roles,
    body: chosen,
    response: worked,
  },
  "POST /payments/send": {
    summary: "Send pending overpayments to receivables",
    roles: WORKLIST_STEPS.send.roles,
    body: chosen,
    response: worked,
  },
  "GET /accounts": {
    summary: "Find producers' payments by name, customer number, or farm or tract",
    roles: STAFF,
    query: scope.extend({ search: shortText.optional(), ...paging }),
    response: page(account),
  },
  "GET /accounts/:id": {
    summary: "One producer's payment on one unit, with its whole history",
    roles: STAFF,
    params: z.object({ id }),
    response: account.extend({
      settlement: determination,
      signed: money,
      cautions: z.array(caution),
      returned: z.boolean().describe("A certifier or signer has returned it, and nobody has answered yet"),
      payments: z.array(payment),
      history: z.array(entry),
      pastReviews: z.array(z.object({ by: z.string(), at: z.string(), clearedAt: z.string() })),
    }),
  },
  "GET /entries/:id/calculation": {
    summary: "A recorded amount's steps, under the figures in force when it was recorded",
    roles: STAFF,
    params: z.object({ id }),
    response: z.object({
      steps: z.array(step),
      inputs: z.array(z.object({ label: z.string(), value: z.string() })),
      cautions: z.array(caution),
      note: z.string().optional(),
    }),
  },
  "GET /reports/:report": {
    summary: "A page of a report",
    roles: STAFF,
    params: report,
    query: scope.extend(paging),
    response: page(z.array(z.string().nullable()).readonly()),
  },
  "GET /reports/:report/export": {
    summary: "Download a report",
    roles: STAFF,
    params: report,
    query: scope.extend({ format: z.enum(["csv", "pdf", "xlsx"]) }),
    response: "file",
  },
  "GET /payment-file": {
    summary: "Signed payments and refunds as a Standard Payment File",
    roles: STAFF,
    query: scope.extend({ from: isoDate.optional(), to: isoDate.optional() }),
    response: "file",
  },
  "POST /payment-file/reconciliation": {
    summary: "Compare a Standard Payment File with the ledger",
    roles: STAFF,
    body: "file",
    response: reconciliation,
  },
} as const satisfies Record<string, Route>;

export type Waiting = Summary["waiting"][number];
