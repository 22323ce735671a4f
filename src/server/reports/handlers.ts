import type { ListScope } from "../../api/routes/payments.js";
import { dayOf } from "../../core/values/dates.js";
import type { User } from "../../core/values/users.js";
import { REPORTS, reportSheet, scopeTitle, withTotals, type ReportId, type ReportRow } from "../../payments/reports.js";
import { download, gather, type Pager } from "../platform/downloads.js";
import { figuresFor } from "../ledger/figures-in-force.js";
import { placesToList } from "../platform/refusals.js";
import type { Handlers, Services } from "../platform/services.js";
import { REPORT_SOURCES } from "./rows.js";

function pager(
  report: ReportId,
  scope: ListScope,
  limit: number,
  user: User,
  { store, clock }: Services,
): Pager<ReportRow> {
  const query = { ...scope, places: placesToList(user, scope.place), db: store.db, user, today: dayOf(clock()), limit };
  return (after) => REPORT_SOURCES[report]({ ...query, after });
}

export const reportHandlers = {
  async "GET /reports/:report"({ params, query }, user, services) {
    const { items, next } = await pager(params.report, query, query.limit, user, services)(query.after);
    return { items: [...items], next };
  },

  async "GET /reports/:report/export"({ params, query: { format, ...scope } }, user, services) {
    const report = REPORTS[params.report];
    const title = scopeTitle(scope, await figuresFor(services.store.db, [], []));
    const pages = pager(params.report, scope, 2000, user, services);
    // A CSV is data, so it has no line of totals.
    const totalled: Pager<ReportRow> =
      format === "csv" ? pages : async () => ({ items: withTotals(report, await gather(pages, format)) });
    return download(params.report, format, services.clock, reportSheet(report, title, []), async (after) => {
      const { items, next } = await totalled(after);
      return { items: reportSheet(report, title, items).rows, next };
    });
  },
} satisfies Partial<Handlers>;
