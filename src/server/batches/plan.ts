import type { Conflict, Line } from "../../api/routes/batches.js";
import { accountId, detailsOf, type Amount } from "../../core/amounts.js";
import { changeOf, isConflict, receiptOf, type Change, type RecordedAmount } from "../../core/changes.js";
import { groupBy } from "../../core/collections.js";
import { inRowOrder, type Problem } from "../../core/problems.js";
import { accountsOnUnits, describeAccount, recordedAmounts, type AccountRow } from "../accounts.js";
import type { Db } from "../store/store.js";
import { ledgerProblems } from "./ledger-checks.js";
import type { Recalculated } from "./recalculate.js";

export interface PlannedAmount {
  readonly amount: Amount;
  readonly change: Change;
  readonly recorded?: RecordedAmount;
}

export interface PlannedAccount {
  readonly existing?: AccountRow;
  readonly amounts: readonly [PlannedAmount, ...PlannedAmount[]];
}

/** What recording a batch would do, and what stands in its way. */
export interface Plan {
  readonly batch: Recalculated;
  readonly accounts: readonly PlannedAccount[];
  readonly problems: readonly Problem[];
}

export function isChange({ change }: PlannedAmount): boolean {
  return change !== "unchanged";
}

/** One entry is enough to record a revised contract, and any changed amount will do for it. */
function withOneRevision(amounts: readonly PlannedAmount[]): PlannedAmount[] {
  const carrier = amounts.find((one) => isChange(one) && one.change !== "revised") ?? amounts.find(isChange);
  return amounts.map((one) => (one.change === "revised" && one !== carrier ? { ...one, change: "unchanged" } : one));
}

export async function planBatch(db: Db, batch: Recalculated): Promise<Plan> {
  const { program, amounts } = batch;
  const neighbours = await accountsOnUnits(db, amounts);
  const own = new Map(
    neighbours.filter((account) => account.program === program.id).map((account) => [accountId(account), account]),
  );
  const accounts = [...groupBy(amounts, accountId)].flatMap(([id, together]): PlannedAccount[] => {
    const existing = own.get(id);
    const before = existing ? recordedAmounts(existing) : [];
    const compared = together.flatMap((amount) => {
      const recorded = before.find(({ item }) => item === amount.item);
      const change = changeOf(program, amount, recorded);
      return change ? [{ amount, change, recorded }] : [];
    });
    const [first, ...others] = withOneRevision(compared);
    return first ? [{ existing, amounts: [first, ...others] }] : [];
  });
  return {
    batch,
    accounts,
    problems: inRowOrder([...batch.problems, ...(await ledgerProblems(db, batch, accounts, neighbours))]),
  };
}

export function conflictsOf(
  { accounts }: Plan,
  seen: ReadonlyMap<number | undefined, string | undefined>,
  userId: string,
): Conflict[] {
  return accounts.flatMap(({ existing, amounts }) => {
    if (!existing) return [];
    const clashing = amounts.filter(
      (one) =>
        isChange(one) &&
        one.recorded &&
        isConflict(one.recorded, receiptOf(existing.batch_id), seen.get(one.amount.row.number), userId),
    );
    return clashing.length > 0
      ? [
          {
            rows: [...new Set(clashing.map(({ amount }) => Number(amount.row.number)))],
            account: describeAccount(existing),
          },
        ]
      : [];
  });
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
