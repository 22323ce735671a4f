// What a change of figures does to the payments that are recorded.
import type { Affected } from "../../api/routes/figures.js";
import { accountId, amountId } from "../../core/calculation/amounts.js";
import type { FigureRow } from "../../core/tables/figures.js";
import { distinctBy, pluck, range } from "../../core/values/collections.js";
import { isError } from "../../core/values/problems.js";
import { PROGRAMS } from "../../programs/catalog.js";
import { linesOf, planBatch } from "../confirm/plan.js";
import { recordPlan } from "../confirm/record.js";
import { accountsIn, amountsOf, lockCounties } from "../ledger/accounts.js";
import { filingOf } from "../ledger/figures-in-force.js";
import { setHolds } from "../ledger/holds.js";
import { isChange, type Plan, type Recalculated } from "../platform/batch-plan.js";
import { callFeatures, type Task } from "../platform/feature.js";
import type { Stamp } from "../platform/services.js";
import type { Db, Tx } from "../platform/store.js";
import type { CountyYear } from "../platform/work.js";
import { recalculateAccounts, type Recalculation } from "./recalculation.js";

const YEARS_DERIVED_FROM = 6;

/** The program years and counties that have payments which may rest on these figures. */
export async function affectedCounties(db: Db, rows: readonly FigureRow[]): Promise<CountyYear[]> {
  const tables = new Set(pluck(rows, "table"));
  const programs = PROGRAMS.filter((program) => program.tables.some(({ id }) => tables.has(id))).map(({ id }) => id);
  const years = new Set(rows.map((row) => filingOf(db, row).year || Number(/^(\d{4})-/.exec(row.key)?.[1] ?? 0)));
  if (programs.length === 0) return [];
  const recorded = await db
    .selectFrom("accounts")
    .select(["program", "year", "county"])
    .distinct()
    .where("program", "in", programs)
    .execute();
  const found = distinctBy(
    [...recorded, ...(await callFeatures(db, (feature) => feature.countiesWithDocuments?.(db, programs)))],
    ({ program, year, county }) => `${program} ${year} ${county}`,
  ).sort((a, b) => a.county.localeCompare(b.county));
  // A month's figure can belong to the next fiscal year, and later years' prices are derived from earlier ones.
  const reach = db.tables.some(({ id, derive }) => derive && tables.has(id)) ? YEARS_DERIVED_FROM : 1;
  return found.filter(({ year }) => years.has(0) || range(year - reach, year).some((one) => years.has(one)));
}

/** What recording the recalculated amounts would do. An account that cannot take them is left out, with the reason. */
async function replan(
  db: Db,
  where: CountyYear,
  proposed?: number,
): Promise<Omit<Recalculation, "batches"> & { plans: Plan[] }> {
  const { batches, ...found } = await recalculateAccounts(db, await accountsIn(db, where), proposed);
  const plans: Plan[] = [];
  for (const batch of batches) plans.push(await planAccepted(db, batch, found.failures));
  return { ...found, plans };
}

async function planAccepted(db: Db, batch: Recalculated, failures: Recalculation["failures"]): Promise<Plan> {
  const plan = await planBatch(db, batch);
  const refusals = new Map(plan.problems.filter(isError).map((problem) => [problem.row, problem]));
  const refused = new Set<string>();
  for (const { existing, amounts } of plan.accounts) {
    const problem =
      amounts.some(isChange) && amounts.map(({ amount }) => refusals.get(amount.row.number)).find(Boolean);
    if (!problem || !existing) continue;
    failures.set(existing.id, problem);
    refused.add(accountId(existing));
  }
  // Leaving an account out keeps its old claims, so the others are judged again.
  const amounts = batch.amounts.filter((amount) => !refused.has(accountId(amount)));
  return refused.size > 0 ? planAccepted(db, { ...batch, amounts }, failures) : plan;
}

export async function paymentsAffected(db: Db, where: CountyYear, proposed: number): Promise<Affected[]> {
  const { program } = where;
  const [before, after] = [await replan(db, where), await replan(db, where, proposed)];
  const lines = after.plans.flatMap(linesOf);
  const calculable = new Set(lines.map(amountId));
  for (const batch of await callFeatures(db, (feature) => feature.newlyDue?.(db, where, proposed)))
    lines.push(...linesOf(await planBatch(db, batch)));
  const changed = distinctBy(lines, amountId)
    .filter(({ gross, previous = "0" }) => Number(gross) !== Number(previous))
    .map((line) => ({ ...line, program, recorded: line.previous ?? "0.00", recalculated: line.gross }));
  const stranded = before.plans
    .flatMap(linesOf)
    .filter((line) => line.previous !== undefined && !calculable.has(amountId(line)))
    .map((line) => ({ ...line, program, recorded: line.previous ?? "0.00" }));
  return [...changed, ...stranded];
}

async function recalculateCounty(tx: Tx, where: CountyYear, now: Stamp): Promise<void> {
  const accounts = await accountsIn(tx.db, where);
  const { batches, failures } = await recalculateAccounts(tx.db, accounts);
  const documents = new Set<string>();
  for (const batch of batches) {
    // A contract's inputs are its records, so a contract whose amounts would change is paid again from those.
    const plan = await planAccepted(tx.db, batch, failures);
    const changes = plan.accounts.flatMap(({ amounts }) => amounts.filter(isChange));
    const own = changes.flatMap(({ amount }) => batch.documentOf?.(amount) ?? []);
    for (const key of own) documents.add(key);
    const recorded = own.length === 0 ? await recordPlan(tx, plan, now) : undefined;
    if (recorded) await callFeatures(tx.db, (feature) => feature.recalculated?.(tx.db, recorded.accounts));
  }
  for (const { amounts, documentOf } of await callFeatures(tx.db, (feature) => feature.newlyDue?.(tx.db, where)))
    for (const key of amounts.flatMap((amount) => documentOf?.(amount) ?? [])) documents.add(key);
  const reasons = new Map<number, string>();
  for (const account of accounts) {
    const failure = failures.get(account.id);
    const own = amountsOf(account).flatMap(({ document }) => document ?? []);
    if (failure) for (const key of own) documents.add(key);
    if (failure && own.length === 0)
      reasons.set(account.id, `It cannot be recalculated with today's figures. ${failure.message} ${failure.remedy}`);
  }
  await setHolds(tx.db, "figures", accounts, reasons);
  await setHolds(tx.db, "replaced", accounts, new Map());
  await callFeatures(tx.db, (feature) => feature.recalculate?.(tx.db, where, [...documents]));
}

/** Records what the figures now give for one county's program. */
export const recalculationTask: Task = {
  kind: "recalculate",
  async run(tx, { year, subject }, now) {
    const [county = "", program = ""] = subject.split(" ");
    await tx.lock(["figures", "registers"], "shared");
    await lockCounties(tx, [{ county, year }]);
    await recalculateCounty(tx, { program, year, county }, now);
  },
};
