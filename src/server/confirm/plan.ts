import type { Batch, Conflict, Line } from "../../api/routes/batches.js";
import { accountId, detailsOf } from "../../core/calculation/amounts.js";
import { groupColumns } from "../../core/calculation/calculate.js";
import {
  batchNumberOf,
  changeOf,
  inputsOf,
  isConflict,
  receiptOf,
  type RecordedAmount,
} from "../../core/calculation/changes.js";
import type { Program } from "../../core/calculation/program.js";
import { RowGroups } from "../../core/tables/row-groups.js";
import { groupBy, memoized } from "../../core/values/collections.js";
import { inRowOrder } from "../../core/values/problems.js";
import type { User } from "../../core/values/users.js";
import { accountsWithKeys, amountsOf, describeAccount, recordedAmounts } from "../ledger/accounts.js";
import { currentInputs, type StoredBatch } from "../ledger/current-inputs.js";
import { shownTo } from "../ledger/privacy.js";
import {
  isChange,
  type Plan,
  type PlannedAccount,
  type PlannedAmount,
  type Recalculated,
} from "../platform/batch-plan.js";
import type { AccountRow } from "../platform/schema.js";
import type { Db } from "../platform/store.js";
import { ledgerProblems } from "./ledger-checks.js";

/** One entry is enough to record revised inputs, and any changed amount will do for it. A new basis needs its own. */
function withOneRevision(amounts: readonly PlannedAmount[]): PlannedAmount[] {
  const isQuiet = ({ change, amount, recorded }: PlannedAmount): boolean =>
    change === "revised" && amount.basis === recorded?.basis;
  const carrier = amounts.find((one) => isChange(one) && !isQuiet(one)) ?? amounts.find(isChange);
  return amounts.map((one) =>
    isQuiet(one) && one !== carrier ? { ...one, change: "unchanged", revisedWithOthers: true } : one,
  );
}

/** What an account has recorded for an item. The fingerprints that the first release did not keep are worked out. */
async function recordedOf(
  db: Db,
  program: Program,
  accounts: readonly AccountRow[],
): Promise<(account: AccountRow) => RecordedAmount[]> {
  const find = await currentInputs(
    db,
    accounts.filter((account) => amountsOf(account).some(({ inputs }) => inputs === undefined)),
  );
  const groupsOf = memoized(({ rows }: StoredBatch) => new RowGroups(rows, groupColumns(program)));
  return (account) =>
    recordedAmounts(account).map((one) => {
      const current = one.inputs === undefined && find(account, one.item);
      if (!current) return one;
      const [row] = current.rows;
      return { ...one, inputs: inputsOf(program, { row, group: groupsOf(current.batch).like(row), basis: one.basis }) };
    });
}

export async function planBatch(db: Db, batch: Recalculated): Promise<Plan> {
  const { program, amounts, sender } = batch;
  const found = await accountsWithKeys(db, program.id, amounts);
  const [own, recordedIn] = [new Map(found.map((one) => [accountId(one), one])), await recordedOf(db, program, found)];
  const accounts = [...groupBy(amounts, accountId)].flatMap(([id, together]): PlannedAccount[] => {
    const existing = own.get(id);
    const [before, stored] = existing ? [recordedIn(existing), amountsOf(existing)] : [[], []];
    const compared = together.flatMap((amount): PlannedAmount[] => {
      const recorded = before.find(({ item }) => item === amount.item);
      const change = changeOf(program, amount, recorded);
      // A contract takes over an equal amount from a sheet, so that the amount follows it from then on.
      const document = sender ? undefined : batch.documentOf?.(amount);
      const adopted =
        document && stored.some((one) => one.item === amount.item && one.gross > 0 && one.document !== document);
      return change ? [{ amount, change: change === "unchanged" && adopted ? "revised" : change, recorded }] : [];
    });
    const [first, ...others] = withOneRevision(compared);
    return first ? [{ existing, amounts: [first, ...others] }] : [];
  });
  return { batch, accounts, problems: inRowOrder([...batch.problems, ...(await ledgerProblems(db, batch, accounts))]) };
}

export async function conflictsOf(
  db: Db,
  { accounts }: Plan,
  { rows, asOf = Infinity }: Batch,
  user: User,
): Promise<Conflict[]> {
  const seen = new Map(rows.map((one) => [one.row, one.seen]));
  const clashes = accounts.flatMap(({ existing, amounts }) => {
    if (!existing) return [];
    const clashing = amounts.filter(
      (one) =>
        isChange(one) &&
        one.recorded &&
        // A batch that waited in the outbox must not overwrite what its own sender has recorded since.
        (batchNumberOf(one.recorded.receipt) > asOf ||
          isConflict(one.recorded, receiptOf(existing.batch_id), seen.get(Number(one.amount.row.number)), user.id)),
    );
    return clashing.length > 0
      ? { ...existing, rows: [...new Set(clashing.map(({ amount }) => Number(amount.row.number)))] }
      : [];
  });
  return (await shownTo(db, user, clashes)).map((one) => ({ rows: one.rows, account: describeAccount(one) }));
}

export function linesOf({ accounts, batch }: Plan): Line[] {
  return accounts.flatMap(({ amounts }) =>
    amounts.map(({ amount, change, recorded }) => {
      const { year, county, unit, customer, item, basis, row, gross } = amount;
      return {
        year,
        county,
        unit,
        customer,
        item,
        basis,
        change,
        row: Number(row.number),
        name: detailsOf(batch.program, amount).name,
        gross: gross.toFixed(2),
        previous: recorded?.gross,
        previousReceipt: recorded?.receipt,
      };
    }),
  );
}
