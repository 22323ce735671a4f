import { z } from "zod";
import { FIGURE_STATUSES } from "../../core/tables/figures.js";
import { STAFF } from "../../core/values/users.js";
import { account, accountKey } from "./batches.js";
import { id, money, page, paging, problem, type Route, rowValues, shortText } from "./route.js";

const figureRow = z.object({
  table: z.string(),
  key: z.string(),
  values: rowValues,
  source: z.string(),
  status: z.enum(FIGURE_STATUSES),
  note: z.string().optional(),
  recalculated: rowValues.optional(),
});

export const LOAD_STATUSES = ["proposed", "approved", "rejected"] as const;

const load = z.object({
  id: z.number(),
  title: z.string(),
  fileName: z.string(),
  status: z.enum(LOAD_STATUSES),
  version: z.number().optional().describe("Its place in the order of approval"),
  proposedBy: z.string(),
  proposedById: z.string(),
  proposedAt: z.string(),
  decidedBy: z.string().optional(),
  decidedAt: z.string().optional(),
  counts: z.record(z.enum(FIGURE_STATUSES), z.number()),
});
export type Load = z.infer<typeof load>;

const affected = accountKey.extend({
  program: z.string(),
  name: z.string(),
  item: z.string(),
  recorded: money,
  recalculated: money.optional().describe("Absent where it could no longer be calculated"),
});
export type Affected = z.infer<typeof affected>;

const loadPreview = load.extend({
  problems: z.array(problem),
  barred: z.string().optional().describe("Why it is beyond this user's States"),
  newRows: z.number(),
  changedRows: z.number(),
  figures: z
    .array(z.object({ label: z.string(), was: z.string().optional(), now: z.string() }))
    .describe("The first 200 that it changes or adds"),
  changesNet: z
    .boolean()
    .describe("It holds limits, rates or factors, so approving it runs the payment process for everyone"),
  affected: z.array(affected).describe("The first 2,000 in the user's places"),
  affectedCount: z.number(),
});
export type LoadPreview = z.infer<typeof loadPreview>;

const state = z.string().regex(/^\d\d$/);
const loadId = z.object({ id });

export const figureRoutes = {
  "GET /figures": {
    summary: "Approved figures, in the order that they were approved: the national ones, or one State's county figures",
    roles: STAFF,
    query: z.object({
      state: state.optional(),
      known: z.coerce.number<number>().optional().describe("The version that the client holds"),
    }),
    response: z.object({
      version: z.number(),
      rows: z.array(figureRow).optional().describe("Absent where the client is up to date"),
    }),
  },
  "GET /figure-loads": {
    summary: "Loads of figures, newest first",
    roles: STAFF,
    query: z.object(paging),
    response: page(load),
  },
  "POST /figure-loads": {
    summary: "Propose a file of figures; the server reads and verifies it",
    roles: ["county", "state", "national"],
    query: z.object({
      fileName: shortText,
      matching: z.string().max(4000).optional().describe("JSON: unknown headers to column names"),
    }),
    body: "file",
    response: load,
  },
  "GET /figure-loads/:id": {
    summary: "A load, with the recorded payments that it would change",
    roles: STAFF,
    params: loadId,
    response: loadPreview,
  },
  "POST /figure-loads/:id/decision": {
    summary: "Approve a load that someone else proposed, or reject one",
    roles: ["state", "national"],
    params: loadId,
    body: z.object({ decision: z.enum(["approved", "rejected"]) }),
    response: load,
  },
  "GET /rule-changes": {
    summary:
      "Recorded payments whose net a new rules version would change. Nothing more is paid on them until it is applied",
    roles: STAFF,
    response: z.array(z.object({ account, change: z.string() })),
  },
  "POST /rule-changes": {
    summary: "Let the new rules apply to these accounts",
    roles: ["state", "national"],
    body: z.object({ ids: z.array(id).min(1).max(2000) }),
    response: z.object({ applied: z.number() }),
  },
  "GET /disputed-figures": {
    summary: "Published rows that give only estimates until they are settled",
    roles: STAFF,
    response: z.array(figureRow),
  },
  "POST /disputed-figures": {
    summary: "Accept the published or the recalculated figures of disputed rows",
    roles: ["national"],
    body: z.object({
      accept: z.enum(["published", "recalculated"]),
      rows: z
        .array(z.object({ table: shortText, key: shortText }))
        .min(1)
        .max(5000),
    }),
    response: load,
  },
} as const satisfies Record<string, Route>;
