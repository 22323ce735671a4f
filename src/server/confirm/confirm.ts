import type { Batch, Conflict, Receipt } from "../../api/routes/batches.js";
import { receiptOf } from "../../core/calculation/changes.js";
import type { Program } from "../../core/calculation/program.js";
import { Row } from "../../core/tables/row.js";
import { formatDate } from "../../core/values/dates.js";
import { total } from "../../core/values/decimal.js";
import { isError, type Problem } from "../../core/values/problems.js";
import { plural } from "../../core/values/text.js";
import type { User } from "../../core/values/users.js";
import { lockCounties } from "../ledger/accounts.js";
import { isChange } from "../platform/batch-plan.js";
import { callFeatures } from "../platform/feature.js";
import { Refused } from "../platform/refusals.js";
import { type Clock, stamp } from "../platform/services.js";
import type { Tx } from "../platform/store.js";
import { conflictsOf, planBatch } from "./plan.js";
import { checkBatch } from "./recalculate.js";
import { recordPlan } from "./record.js";

// Step 1 of a payment: a batch is recalculated, checked against the ledger, and recorded.

function conflictProblems({ rows, account }: Conflict): Problem[] {
  const message = `${account.changedBy} changed this payment on ${formatDate(account.changedAt)} (${account.receipt}).`;
  return rows.map((row) => ({
    severity: "error",
    row,
    message,
    remedy: "Check the sheet again to compare your amount with theirs, and choose which one to keep.",
  }));
}

export async function confirmBatch(
  tx: Tx,
  body: Batch,
  { program, rows }: { program: Program; rows: Row[] },
  user: User,
  clock: Clock,
): Promise<Receipt> {
  await tx.lock(["figures"], "shared");
  const batch = await checkBatch(tx.db, body, program, rows, user, clock());
  // A register save waits for this lock, so the calculation is done first.
  await tx.lock(["registers"], "shared");
  await lockCounties(tx, batch.amounts);
  const plan = await planBatch(tx.db, batch);
  const errors = plan.problems.filter(isError);
  if (errors.length > 0)
    throw new Refused(
      422,
      `Nothing was recorded: the batch has ${plural(errors.length, "problem")}.`,
      "Fix each problem, and confirm again.",
      errors,
    );
  const conflicts = (await conflictsOf(tx.db, plan, body, user)).flatMap(conflictProblems);
  if (conflicts.length > 0)
    throw new Refused(
      409,
      `Nothing was recorded: someone else changed ${plural(conflicts.length, "row")}.`,
      "Check the sheet again to see their amounts.",
      conflicts,
    );

  const now = stamp(user, clock);
  const recorded = await recordPlan(tx, plan, now);
  await callFeatures(tx.db, (feature) => feature.confirmed?.(tx.db, recorded?.accounts ?? []));
  const changed = plan.accounts.flatMap(({ amounts }) => amounts.filter(isChange));
  const accounts = new Map(
    [...plan.accounts.flatMap(({ existing }) => existing ?? []), ...(recorded?.accounts ?? [])].map((one) => [
      one.id,
      one,
    ]),
  );
  return {
    ...{ receipt: recorded && receiptOf(recorded.batch), at: now.at, by: user.name, recorded: changed.length },
    total: total(changed.map(({ amount }) => amount.gross)).toFixed(2),
    accounts: Array.from(accounts.values(), ({ year, county, unit, customer, batch_id }) => ({
      year,
      county,
      unit,
      customer,
      receipt: receiptOf(batch_id),
    })),
  };
}
