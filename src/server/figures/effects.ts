// What a change of figures does to the payments that are recorded.
import type { Affected } from "../../api/routes/figures.js";
import { amountId } from "../../core/amounts.js";
import type { FigureRow } from "../../core/figures.js";
import { isError } from "../../core/problems.js";
import type { Program } from "../../core/program.js";
import { PROGRAMS, programById } from "../../programs/catalog.js";
import { linesOf, planBatch, type Plan } from "../batches/plan.js";
import { figuresOfRows, recalculate, rowsOf } from "../batches/recalculate.js";
import { lockCounties, recordPlan } from "../batches/record.js";
import { recordedRows } from "../batches/recorded-rows.js";
import { stamp, SYSTEM, type WorkerServices } from "../services.js";
import { failureOf, type Db } from "../store/store.js";
import { claim, defer, enqueue } from "../work.js";
import { filingOf } from "./in-force.js";

export interface CountyYear {
  readonly program: string;
  readonly year: number;
  readonly county: string;
}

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

/** The recorded rows calculated afresh, less any producer whose rows no longer calculate cleanly. */
async function replan(db: Db, program: Program, { year, county }: CountyYear, proposed?: number): Promise<Plan> {
  const rows = rowsOf(program, await recordedRows(db, program, year, county));
  const batch = recalculate(program, rows, await figuresOfRows(db, program, rows, proposed));
  const faulty = new Set(batch.problems.filter(isError).map(({ row }) => row));
  const amounts = batch.amounts.filter(({ group }) => !group.some((row) => faulty.has(row.number)));
  const plan = await planBatch(db, { ...batch, amounts, problems: [] });
  const refused = new Set(plan.problems.map(({ row }) => row));
  return {
    ...plan,
    accounts: plan.accounts.filter((account) => !account.amounts.some(({ amount }) => refused.has(amount.row.number))),
  };
}

export async function paymentsAffected(db: Db, where: CountyYear, proposed: number): Promise<Affected[]> {
  const program = programById(where.program);
  const [before, after] = [await replan(db, program, where), await replan(db, program, where, proposed)];
  const changed = linesOf(after)
    .filter(({ change, gross }) => change !== "unchanged" && !(change === "new" && Number(gross) === 0))
    .map((line) => ({ ...line, program: program.id, recorded: line.previous ?? "0.00", recalculated: line.gross }));
  const calculable = new Set(linesOf(after).map(amountId));
  const stranded = linesOf(before)
    .filter((line) => line.previous !== undefined && !calculable.has(amountId(line)))
    .map((line) => ({ ...line, program: program.id, recorded: line.previous ?? "0.00" }));
  return [...changed, ...stranded];
}

export function queueRecalculation(db: Db, reached: readonly CountyYear[]): Promise<void> {
  return enqueue(
    db,
    "recalculate",
    reached.map(({ program, year, county }) => ({ year, subject: `${county} ${program}` })),
  );
}

/** Records what the figures now give for one queued county. Says whether there was one. */
export function recalculateNext({ store, clock, logFailure }: WorkerServices): Promise<boolean> {
  return store.transact(async (tx) => {
    const [work] = await claim(tx, "recalculate", 1);
    if (!work) return false;
    const [county = "", program = ""] = work.subject.split(" ");
    await tx.lock(["figures"], "shared");
    await lockCounties(tx, [{ county, year: work.year }]);
    const failure = await failureOf(tx, async () => {
      const plan = await replan(tx.db, programById(program), { program, year: work.year, county });
      await recordPlan(tx, plan, stamp(SYSTEM, clock));
    });
    if (failure) {
      logFailure(failure);
      await defer(tx.db, "recalculate", work);
    }
    return true;
  });
}
