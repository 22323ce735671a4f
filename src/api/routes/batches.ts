import { z } from "zod";
import { BASES } from "../../core/calculation/amounts.js";
import { CHANGES } from "../../core/calculation/changes.js";
import { STAFF } from "../../core/values/users.js";
import { MOST_BATCH_ROWS } from "./limits.js";
import { determination } from "./net.js";
import { county, customer, money, problem, type Route, rowValues, shortText, year } from "./route.js";

const rowNumber = z.number().int().min(1).max(2_000_000);
const sheetRow = z.object({
  row: rowNumber,
  values: rowValues,
  seen: shortText.optional().describe("The receipt that the row shows"),
});

const batch = z.object({
  program: shortText,
  rulesVersion: shortText,
  rows: z.array(sheetRow).min(1).max(MOST_BATCH_ROWS),
  amounts: z
    .array(z.object({ row: rowNumber, item: shortText, gross: money }))
    .describe("What the client calculated; zeros may be left out"),
  asOf: z
    .number()
    .int()
    .min(0)
    .optional()
    .describe("The preview's `asOf`; whatever was recorded after it is a conflict"),
});
export type Batch = z.infer<typeof batch>;

export const accountKey = z.object({ year, county, unit: shortText, customer });

const recordedAmount = z.object({
  item: z.string(),
  gross: money,
  basis: z.enum(BASES),
  receipt: z.string(),
  byId: z.string(),
  inputs: z.string().optional().describe("A fingerprint of the inputs that it was confirmed with"),
  reasons: z.string().optional().describe("A fingerprint of the reasons given for its cautions"),
  fromRecord: z.boolean().optional().describe("A contract or application recorded it, so no sheet may change it"),
  contract: z.string().optional().describe("In place of `inputs`, for an amount that the first release recorded"),
});

export const caution = z.object({
  subject: z.string().describe("The column, with the crop and farm where the amount rests on several rows"),
  message: z.string(),
  stake: money,
  reason: z.string().optional(),
});
export type Caution = z.infer<typeof caution>;

export const review = z.object({
  item: z.string(),
  by: z.string(),
  at: z.string(),
  own: z.boolean().describe("The reviewer is the one who entered the amount, so it still waits for a review"),
});
export type Review = z.infer<typeof review>;

export const account = accountKey.extend({
  id: z.number(),
  program: z.string(),
  name: z.string(),
  approvalDate: z.string().optional(),
  receipt: z.string(),
  changedBy: z.string(),
  changedAt: z.string(),
  status: z.string(),
  amounts: z.array(recordedAmount),
  reviews: z.array(review).describe("Who has reviewed its amounts as they now stand"),
});
export type Account = z.infer<typeof account>;

const line = accountKey.extend({
  row: rowNumber,
  name: z.string(),
  item: z.string(),
  gross: money,
  previous: money.optional(),
  previousReceipt: z.string().optional(),
  basis: z.enum(BASES),
  change: z.enum(CHANGES),
});
export type Line = z.infer<typeof line>;

const conflict = z.object({ rows: z.array(rowNumber), account });
export type Conflict = z.infer<typeof conflict>;

const expected = accountKey.extend({
  settlement: determination,
  signed: money.describe("What has been paid on it already"),
  nameOnFile: z.string().optional(),
});
export type Expected = z.infer<typeof expected>;

const orphanedPayment = accountKey.extend({
  name: z.string(),
  item: z.string().optional(),
  gross: money,
  values: rowValues.describe("The cells that tell its row from others"),
});
export type OrphanedPayment = z.infer<typeof orphanedPayment>;

const preview = z.object({
  lines: z.array(line),
  expected: z.array(expected).describe("The net of each account that changes"),
  conflicts: z.array(conflict),
  leftBehind: z.array(orphanedPayment).describe("Recorded payments whose rows seem to have been typed over"),
  problems: z.array(problem),
  asOf: z.number().optional().describe("Stands for what was recorded when the preview was made"),
});
export type Preview = z.infer<typeof preview>;

const receipt = z.object({
  receipt: z.string().optional().describe("Absent where everything was recorded already"),
  at: z.string(),
  by: z.string(),
  recorded: z.number().describe("How many amounts were recorded"),
  total: money.describe("Their gross total"),
  accounts: z.array(accountKey.extend({ receipt: z.string() })),
});
export type Receipt = z.infer<typeof receipt>;

export const batchRoutes = {
  "POST /batches/preview": {
    summary: "Recalculate a batch and say what confirming it would do",
    roles: STAFF,
    body: batch,
    response: preview,
  },
  "POST /batches": {
    summary: "Recalculate a batch and record it wholly or not at all",
    roles: ["county"],
    body: batch,
    idempotent: true,
    response: receipt,
  },
  "POST /estimates": {
    summary: "The Estimated Calculated Payment Report of some rows, as a PDF",
    roles: STAFF,
    body: batch.pick({ program: true, rows: true }),
    response: "file",
  },
  "POST /accounts/look-up": {
    summary: "What is recorded for these producers and units",
    roles: STAFF,
    body: z.object({ program: shortText, keys: z.array(accountKey).max(MOST_BATCH_ROWS) }),
    response: z.array(account),
  },
  "POST /accounts/background": {
    summary: "What cautions compare these producers' rows with: last year's rows, and the names on file",
    roles: STAFF,
    body: z.object({ program: shortText, keys: z.array(accountKey).max(MOST_BATCH_ROWS) }),
    response: z.object({ rows: z.array(rowValues), names: z.record(z.string(), z.string()) }),
  },
  "GET /recorded-rows": {
    summary: "A county's recorded payments as the rows that they were calculated from",
    roles: STAFF,
    query: z.object({ program: shortText, year, county }),
    response: z.array(sheetRow),
  },
} as const satisfies Record<string, Route>;
