// What a batch may not do in view of what other batches recorded.
import { accountId, accountKeyOf, amountId, detailsOf, type AccountKey } from "../../core/amounts.js";
import { distinctBy, groupBy } from "../../core/collections.js";
import { formatDate } from "../../core/dates.js";
import { Decimal, formatPercent, total } from "../../core/decimal.js";
import { placeName } from "../../core/places.js";
import { isError, type Problem } from "../../core/problems.js";
import { approvalDate, share, type Program } from "../../core/program.js";
import { PROGRAMS } from "../../programs/catalog.js";
import { amountsOf, type AccountRow } from "../accounts.js";
import { governedProblems } from "../agreements/governed.js";
import { transitionProblems } from "../receivables/transition-holds.js";
import { overChunks, type Db } from "../store/store.js";
import type { PlannedAccount } from "./plan.js";
import type { Recalculated } from "./recalculate.js";

function itemOnUnit({ year, county, unit }: AccountKey, item: string): string {
  return `${year}|${county}|${unit}|${item}`;
}

function approvalProblems(program: Program, { existing, amounts }: PlannedAccount): Problem[] {
  if (!program.columns.includes(approvalDate)) return [];
  const dated = amounts.find(({ amount }) => amount.row.isFilled(approvalDate))?.amount.row;
  const locked = existing?.approval_date;
  if (!locked) return dated ? [] : [amounts[0].amount.row.blank(approvalDate).toProblem()];
  if (!dated || dated.get(approvalDate) === locked) return [];
  const message = `It was confirmed as ${formatDate(locked)} and cannot change (2-ARCPLC 266 C).`;
  return [dated.error(approvalDate, message, `Enter ${formatDate(locked)}.`).toProblem()];
}

/** The same crop or period must not be paid twice: not past 100% between producers, nor under two elections. */
function overlapProblems(
  { program, amounts }: Recalculated,
  planned: readonly PlannedAccount[],
  neighbours: readonly AccountRow[],
): Problem[] {
  const inBatch = new Set(amounts.map(amountId));
  const standing = groupBy(
    neighbours.flatMap((account) =>
      amountsOf(account)
        .filter(
          ({ gross, item }) =>
            gross > 0 && !(account.program === program.id && inBatch.has(amountId({ ...account, item }))),
        )
        .map((stored) => ({ account, ...stored })),
    ),
    ({ account, item }) => itemOnUnit(account, item),
  );
  const paying = planned.flatMap((account) => account.amounts).filter(({ amount }) => !amount.gross.isZero());
  return [...groupBy(paying, ({ amount }) => itemOnUnit(amount, amount.item))].flatMap(([key, own]) => {
    const others = standing.get(key) ?? [];
    const changed = own.find(({ change }) => change !== "unchanged")?.amount;
    if (others.length === 0 || !changed) return [];
    const rival = PROGRAMS.find(
      (other) =>
        other !== program &&
        other.election &&
        other.election === program.election &&
        others.some(({ account }) => account.program === other.id),
    );
    if (rival) {
      return [
        changed.row
          .error(
            program.item,
            `${changed.item} on this farm is recorded under ${rival.name}.`,
            `Set the ${rival.name} amounts to zero first.`,
          )
          .toProblem(),
      ];
    }
    const sharing = others.filter(({ account }) => account.program === program.id);
    const sum = total([
      ...sharing.map((one) => new Decimal(one.share ?? 0)),
      ...own.flatMap(({ amount }) => detailsOf(program, amount).share ?? []),
    ]);
    if (sum.lte(1)) return [];
    const message = `With the recorded share of customer ${sharing.map(({ account }) => account.customer).join(", ")}, the shares total ${formatPercent(sum)}.`;
    return [
      changed.row
        .error(share, message, "Correct the share, or put the other producer's row in this sheet and change it too.")
        .toProblem(),
    ];
  });
}

async function omissionProblems(db: Db, { program, rows, amounts }: Recalculated): Promise<Problem[]> {
  const present = new Set([
    ...amounts.map(amountId),
    ...rows.map((row) => amountId({ ...accountKeyOf(program, row), item: row.get(program.item) })),
  ]);
  const counted = new Set(rows.map((row) => accountId(accountKeyOf(program, row))));
  const recordable = new Set(amounts.map(accountId));
  const recorded = await overChunks(
    amounts.map(({ customer }) => customer),
    (customers) =>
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
    const message = `${missing.item} on farm ${account.unit} in ${placeName(account.county)} is recorded for this producer, but is not in the sheet.`;
    return [
      row
        .error(
          program.unit,
          message,
          "One rate covers all their farms: add its rows, as Count only for another county's, or as Set to zero.",
        )
        .toProblem(),
    ];
  });
}

export async function ledgerProblems(
  db: Db,
  batch: Recalculated,
  planned: readonly PlannedAccount[],
  neighbours: readonly AccountRow[],
): Promise<Problem[]> {
  if (batch.problems.some(isError)) return [];
  const problems = [
    ...planned.flatMap((account) => approvalProblems(batch.program, account)),
    ...(await governedProblems(db, batch, planned)),
    ...overlapProblems(batch, planned, neighbours),
    ...(await transitionProblems(db, batch)),
    ...(batch.program.wholeGroup ? await omissionProblems(db, batch) : []),
  ];
  return distinctBy(problems, ({ row, message }) => `${row}|${message}`);
}
