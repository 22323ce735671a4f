// What a batch may not do in view of what other batches recorded.
import { accountId, type AccountKey, accountKeyOf, amountId } from "../../core/calculation/amounts.js";
import { approvalDate, type Program } from "../../core/calculation/program.js";
import { placeName } from "../../core/tables/places.js";
import { distinctBy, groupBy, pluck } from "../../core/values/collections.js";
import { formatDate } from "../../core/values/dates.js";
import { isError, type Problem } from "../../core/values/problems.js";
import { covers } from "../../core/values/users.js";
import { amountsOf } from "../ledger/accounts.js";
import type { PlannedAccount, Recalculated } from "../platform/batch-plan.js";
import { callFeatures } from "../platform/feature.js";
import { type Db, overChunks } from "../platform/store.js";
import { claimProblems } from "./second-claims.js";

function approvalProblems(program: Program, { existing, amounts }: PlannedAccount): Problem[] {
  if (!program.columns.includes(approvalDate)) return [];
  const dated = amounts.find(({ amount }) => amount.row.isFilled(approvalDate))?.amount.row;
  const locked = existing?.approval_date;
  if (!locked)
    return dated || program.added?.includes(approvalDate)
      ? []
      : [amounts[0].amount.row.blank(approvalDate).toProblem()];
  if (!dated || dated.get(approvalDate) === locked) return [];
  const message = `It is recorded as ${formatDate(locked)}, and a sheet cannot change it (2-ARCPLC 266 C).`;
  const remedy = `Enter ${formatDate(locked)}. If that date is wrong, ask a State user to correct it in the payment's history.`;
  return [dated.error(approvalDate, message, remedy).toProblem()];
}

async function omissionProblems(db: Db, { program, rows, amounts, sender }: Recalculated): Promise<Problem[]> {
  const present = new Set([
    ...amounts.map(amountId),
    ...rows.map((row) => amountId({ ...accountKeyOf(program, row), item: row.get(program.item) })),
  ]);
  const counted = new Set(rows.map((row) => accountId(accountKeyOf(program, row))));
  const recordable = new Set(amounts.map(accountId));
  const recorded = await overChunks(pluck(amounts, "customer"), (customers) =>
    db
      .selectFrom("accounts")
      .selectAll()
      .where("customer", "in", customers)
      .where("program", "=", program.id)
      .execute(),
  );
  const groupOf = ({ year, county, customer }: AccountKey): string => `${year}|${county.slice(0, 2)}|${customer}`;
  const groups = groupBy(amounts, groupOf);
  return recorded.flatMap((account) => {
    const row = groups.get(groupOf(account))?.[0].row;
    const id = accountId(account);
    const missing = amountsOf(account).find(
      ({ gross, item }) => gross > 0 && !present.has(amountId({ ...account, item })),
    );
    if (!row || !missing || (counted.has(id) && !recordable.has(id))) return [];
    const what =
      !sender || covers(sender, account.county) ? `${missing.item} on farm ${account.unit}` : "A farm or crop";
    const message = `${what} in ${placeName(account.county)} is recorded for this producer, but is not in the sheet.`;
    return [
      row
        .error(
          program.unit,
          message,
          "One payment rate covers all their farms, so add that farm's rows. Choose the action Count only if it is in another county, or Set to zero if it should not be paid.",
        )
        .toProblem(),
    ];
  });
}

export async function ledgerProblems(
  db: Db,
  batch: Recalculated,
  planned: readonly PlannedAccount[],
): Promise<Problem[]> {
  if (batch.problems.some(isError)) return [];
  const ofFeatures = await callFeatures(db, (feature) => feature.checkBatch?.(db, batch, planned));
  const problems = [
    ...planned.flatMap((account) => approvalProblems(batch.program, account)),
    // A row that a feature refuses, as for its contract, needs no second reason.
    ...(ofFeatures.length > 0 ? ofFeatures : await claimProblems(db, batch, planned)),
    ...(batch.program.wholeGroup ? await omissionProblems(db, batch) : []),
  ];
  return distinctBy(problems, ({ row, message }) => `${row}|${message}`);
}
