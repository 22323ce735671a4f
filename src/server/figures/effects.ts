// What a change of figures does to the payments that are recorded.
import type { Affected } from "../../api/routes/figures.js";
import { accountId, amountId } from "../../core/amounts.js";
import type { FigureRow } from "../../core/figures.js";
import { isError } from "../../core/problems.js";
import { programById, PROGRAMS } from "../../programs/catalog.js";
import { accountsIn, amountsOf, type CountyYear, lockCounties } from "../accounts.js";
import { sourceOf } from "../agreements/catalog.js";
import { queuePayment } from "../agreements/obligations.js";
import { linesOf, planBatch } from "../batches/plan.js";
import { isChange, type Plan } from "../batches/planned.js";
import type { Recalculated } from "../batches/recalculate.js";
import { recordPlan } from "../batches/record.js";
import { setHolds } from "../run/holds.js";
import { stamp, type Stamp, SYSTEM, type WorkerServices } from "../services.js";
import { type Db, failureOf, type Tx } from "../store/store.js";
import { claim, defer } from "../work.js";
import { filingOf } from "./in-force.js";
import { recalculateAccounts, type Recalculation } from "./recalculation.js";

/** The program years and counties that have payments which may rest on these figures. */
export async function countiesReached(db: Db, rows: readonly FigureRow[]): Promise<CountyYear[]> {
  const tables = new Set(rows.map(({ table }) => table));
  const programs = PROGRAMS.filter((program) => program.tables.some(({ id }) => tables.has(id))).map(({ id }) => id);
  const years = new Set(rows.map((row) => filingOf(row).year || Number(/^(\d{4})-/.exec(row.key)?.[1] ?? 0)));
  if (programs.length === 0) return [];
  const found = await db
    .selectFrom("accounts")
    .select(["program", "year", "county"])
    .distinct()
    .where("program", "in", programs)
    .orderBy("county")
    .execute();
  // A month's figure can belong to the next fiscal year.
  return found.filter(({ year }) => years.has(0) || years.has(year) || years.has(year - 1));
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
  const changed = after.plans
    .flatMap(linesOf)
    .filter(({ gross, previous = "0" }) => Number(gross) !== Number(previous))
    .map((line) => ({ ...line, program, recorded: line.previous ?? "0.00", recalculated: line.gross }));
  const calculable = new Set(after.plans.flatMap(linesOf).map(amountId));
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
    if (own.length === 0) await recordPlan(tx, plan, now);
  }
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
  const source = sourceOf(programById(where.program));
  if (source)
    await queuePayment(
      tx.db,
      source.agreement,
      Array.from(documents, (key) => ({ key, year: where.year })),
    );
}

/** Records what the figures now give for one queued county. Says whether there was one. */
export function recalculateNext({ store, clock, logFailure }: WorkerServices): Promise<boolean> {
  return store.transact(async (tx) => {
    const [work] = await claim(tx, "recalculate", 1);
    if (!work) return false;
    const [county = "", program = ""] = work.subject.split(" ");
    await tx.lock(["figures", "registers"], "shared");
    await lockCounties(tx, [{ county, year: work.year }]);
    const failure = await failureOf(tx, () =>
      recalculateCounty(tx, { program, year: work.year, county }, stamp(SYSTEM, clock)),
    );
    if (failure) {
      logFailure(failure);
      await defer(tx.db, "recalculate", work);
    }
    return true;
  });
}
