// Worksheets of recorded payments, and totals for a State's view and for cells.
import { z } from "zod";
import { STAFF } from "../../core/values/users.js";
import { MOST_BATCH_ROWS } from "./limits.js";
import { scope } from "./payments.js";
import { id, money, type Route, shortText, year } from "./route.js";

const worksheetPage = z.object({
  title: z.string(),
  subject: z.string(),
  amount: z.string(),
  amountLabel: z.string(),
  tables: z
    .array(
      z.object({
        title: z.string(),
        rule: z.string(),
        headers: z.array(z.string()).readonly(),
        rows: z
          .array(
            z.object({
              isTotal: z.boolean().optional(),
              cells: z
                .array(
                  z.object({
                    text: z.string(),
                    kind: z.enum(["label", "input", "figure", "formula"]),
                    note: z.string().optional(),
                    dropped: z.boolean().optional(),
                  }),
                )
                .readonly(),
            }),
          )
          .readonly(),
      }),
    )
    .readonly(),
  notes: z.array(z.string()).readonly(),
});

const countyTotals = z.object({
  county: z.string(),
  program: z.string(),
  payments: z.number(),
  confirmed: money.describe("Gross"),
  questioned: money.describe("The gross of payments that have a caution"),
  held: money.describe("Gross that waits for a record, a correction or funds"),
  toCertify: money,
  toSign: money,
  signed: money,
  overpaid: money,
});
export type CountyTotals = z.infer<typeof countyTotals>;

const recordedQuery = z.object({
  program: shortText,
  year,
  place: z.string().regex(/^\d\d(\d{3})?$/),
  unit: shortText.optional(),
  customer: shortText.optional(),
});
export type RecordedQuery = z.infer<typeof recordedQuery>;

export const worksheetRoutes = {
  "GET /accounts/:id/worksheet": {
    summary: "A recorded payment's worksheet, under the figures of its day",
    roles: STAFF,
    params: z.object({ id }),
    response: worksheetPage,
  },
  "GET /accounts/:id/worksheet.pdf": {
    summary: "The same as a PDF",
    roles: STAFF,
    params: z.object({ id }),
    response: "file",
  },
  "GET /summary/counties": {
    summary: "A year's money by county and program",
    roles: STAFF,
    query: scope.extend({ year }),
    response: z.array(countyTotals),
  },
  "POST /accounts/totals": {
    summary: "The recorded totals for each of many places, units or producers; null where the user has no access",
    roles: STAFF,
    body: z.object({ queries: z.array(recordedQuery).max(MOST_BATCH_ROWS) }),
    response: z.array(z.object({ gross: money, net: money, signed: money }).nullable()),
  },
} as const satisfies Record<string, Route>;
