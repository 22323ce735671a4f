import { sql } from "kysely";
import { distinctBy, pluck } from "../../../core/values/collections.js";
import { formatCents } from "../../../core/values/money.js";
import { PROGRAMS } from "../../../programs/catalog.js";
import { allotmentKey, allotmentsOf, fundOf } from "../../ledger/funds.js";
import type { Finding } from "../../platform/feature.js";
import type { Db } from "../../platform/store.js";
import { agree, problemsOf } from "./tools.js";

export async function* checkFunds(db: Db, migrations: readonly string[]): AsyncGenerator<Finding> {
  const programs = pluck(PROGRAMS, "id");
  const drawn = migrations.includes("009-transfers") ? sql`cents - transferred` : sql`cents`;
  const byCounty = await db
    .selectFrom("payments")
    .innerJoin("accounts", "accounts.id", "payments.account_id")
    .select(["program", "year", "accounts.county", sql<number>`sum(${drawn})`.as("cents")])
    .where("cents", ">", 0 as never)
    .where("status", "!=", "cancelled")
    .where("program", "in", programs)
    .groupBy(["program", "year", "accounts.county"])
    .execute();
  const live = new Map<string, number>();
  for (const county of byCounty) {
    const key = allotmentKey(fundOf(county));
    live.set(key, (live.get(key) ?? 0) + county.cents);
  }
  const stored = await db.selectFrom("funds").selectAll().where("program", "in", programs).execute();
  const committed = new Map(stored.map((fund) => [allotmentKey(fund), fund.committed]));
  for (const fund of distinctBy([...stored, ...byCounty.map(fundOf)], allotmentKey)) {
    const [key, allotment] = [allotmentKey(fund), (await allotmentsOf(db, [fund]).catch(unreadable))?.(fund)];
    const issued = live.get(key) ?? 0;
    const problems = problemsOf(function* () {
      yield* agree("What is committed", committed.get(key) ?? 0, "its payments come to", issued);
      if (!allotment) yield "Its record cannot be read.";
      else if (issued > allotment.cents)
        yield `${formatCents(issued)} is issued, but only ${formatCents(allotment.cents)} is allotted.`;
    });
    const subject = `Allotment for ${fund.program} ${fund.year} ${fund.county}`.trim();
    for (const problem of problems) yield { check: "funds", subject, problem };
  }
}

function unreadable(error: unknown): undefined {
  if (!(error instanceof SyntaxError)) throw error;
}
