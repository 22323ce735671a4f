import { z } from "zod";
import { STAFF } from "../../core/values/users.js";
import { MOST_REGISTER_ROWS } from "./limits.js";
import { page, paging, place, problem, type Route, rowValues, shortText, year } from "./route.js";

const recordKey = z
  .string()
  .max(1000)
  .refine((text) => !text.includes("\0"));

const record = z.object({
  key: z.string(),
  values: rowValues,
  status: z.string(),
  version: z.number(),
  changedBy: z.string(),
  changedAt: z.string(),
});
export type RegisterRecord = z.infer<typeof record>;

const nationwide = z.boolean().optional().describe("Serves other counties too, where the register allows it");

const push = z.object({
  nationwide,
  columns: z
    .array(shortText)
    .optional()
    .describe("The columns that the sheet has; a record keeps its values in any others"),
  rows: z
    .array(
      z.object({
        row: z.number().int().min(1),
        values: rowValues.describe("With `action: Delete` to remove the record"),
        version: z.number().int().optional(),
      }),
    )
    .min(1)
    .max(MOST_REGISTER_ROWS),
});
export type Push = z.infer<typeof push>;

const change = z.object({
  row: z.number(),
  change: z.enum(["added", "changed", "removed", "unchanged"]),
  conflict: z.boolean().describe("The record has changed since the row's version"),
  before: record.optional(),
  after: record.optional(),
});
export type RecordChange = z.infer<typeof change>;

const outcome = z.object({
  changes: z.array(change),
  problems: z.array(problem),
  cautions: z.array(problem).optional().describe("In a preview: doubts about the rows that change"),
});
export type PushOutcome = z.infer<typeof outcome>;

const filter = z.object({
  place: place.optional(),
  year: year.optional(),
  search: shortText.optional(),
  status: shortText.optional(),
  view: shortText.optional().describe("One of the register's saved views"),
  unit: z
    .string()
    .regex(/^\d{1,9}$/)
    .optional()
    .describe("Nationwide service: with a year and any county, the records of exactly this farm"),
  rollover: year.optional().describe("The earlier year whose entries drafts take over"),
  from: z.iso.date().optional(),
  to: z.iso.date().optional(),
});
export type RegisterFilter = z.infer<typeof filter>;

export const recordDocument = z.object({
  title: z.string(),
  note: z.string(),
  paragraphs: z.array(z.string()).readonly().optional(),
  columns: z
    .array(z.object({ header: z.string(), width: z.number(), type: z.enum(["money", "date", "count"]).optional() }))
    .readonly(),
  rows: z.array(z.array(z.string().nullable()).readonly()).readonly(),
});
export type RecordDocument = z.infer<typeof recordDocument>;

const documentQuery = z.object({ key: recordKey, document: shortText, asOf: z.iso.date().optional() });

const actionRequest = z.object({
  action: shortText,
  records: z
    .array(z.object({ key: recordKey, version: z.number().int() }))
    .min(1)
    .max(MOST_REGISTER_ROWS),
  inputs: rowValues.optional(),
  nationwide,
});

const params = z.object({ register: z.string() });

/** Each register has these under its own name, such as `/producers`. */
export const registerRoutes = {
  "GET /:register": {
    summary: "List or search",
    roles: STAFF,
    params,
    query: filter.extend(paging),
    response: page(record),
  },
  "GET /:register/drafts": {
    summary: "Rows for records that are found missing",
    roles: STAFF,
    params,
    query: filter,
    response: z.array(rowValues),
  },
  "GET /:register/progress": {
    summary: "How many records each county has in each status",
    roles: STAFF,
    params,
    query: filter,
    response: z.array(z.object({ place: z.string(), status: z.string(), count: z.number() })),
  },
  "GET /:register/document": {
    summary: "One of a record's documents",
    roles: STAFF,
    params,
    query: documentQuery,
    response: recordDocument,
  },
  "GET /:register/document.pdf": {
    summary: "The same as a PDF",
    roles: STAFF,
    params,
    query: documentQuery,
    response: "file",
  },
  "GET /:register/history": {
    summary: "Every version of a record, newest first",
    roles: STAFF,
    params,
    query: z.object({ key: recordKey }),
    response: z.array(record.extend({ action: z.string() })),
  },
  "GET /:register/export": {
    summary: "Download",
    roles: STAFF,
    params,
    query: filter.extend({ format: z.enum(["csv", "pdf", "xlsx"]) }),
    response: "file",
  },
  "POST /:register/preview": {
    summary: "Say what saving these rows would change",
    roles: "editors",
    params,
    body: push,
    response: outcome,
  },
  "POST /:register": { summary: "Save rows, all or none", roles: "editors", params, body: push, response: outcome },
  "POST /:register/refused-actions": {
    summary: "Say which actions this user cannot apply to which of these records, and why",
    roles: "actors",
    params,
    body: z.object({ keys: z.array(recordKey).max(MOST_REGISTER_ROWS) }),
    response: z.array(z.object({ key: z.string(), action: z.string(), reason: z.string() })),
  },
  "POST /:register/actions/preview": {
    summary: "Say what an action would change in these records, and in their producers' statements",
    roles: "actors",
    params,
    body: actionRequest,
    response: z.object({
      records: z.array(z.object({ before: record, after: record })),
      totals: z.array(z.object({ name: z.string(), before: z.string(), after: z.string() })),
    }),
  },
  "POST /:register/actions": {
    summary: "Apply an action to records, all or none",
    roles: "actors",
    params,
    body: actionRequest,
    response: z.array(record),
  },
} as const satisfies Record<string, Route>;
