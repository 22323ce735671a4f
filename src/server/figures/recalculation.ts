// Accounts calculated afresh from their current inputs. With the same figures, that gives the same amounts.
import { accountId, type Amount, amountId } from "../../core/calculation/amounts.js";
import { customerNumber, itemLabel, type Program, unitKey } from "../../core/calculation/program.js";
import type { Row } from "../../core/tables/row.js";
import { groupBy, pluck } from "../../core/values/collections.js";
import { formatCents, formatMoney, toCents } from "../../core/values/money.js";
import { isError, type Problem } from "../../core/values/problems.js";
import { programById } from "../../programs/catalog.js";
import { figuresOfRows, recalculate } from "../confirm/recalculate.js";
import { amountsOf, type StoredAmount } from "../ledger/accounts.js";
import { currentInputs } from "../ledger/current-inputs.js";
import type { Recalculated } from "../platform/batch-plan.js";
import type { AccountRow } from "../platform/schema.js";
import { SYSTEM } from "../platform/services.js";
import type { Db } from "../platform/store.js";

export interface Recalculation {
  /** One for each batch that holds current inputs, with only the amounts that it is current for. */
  readonly batches: readonly Recalculated[];
  /** By account: why one of its amounts can no longer be calculated. */
  readonly failures: Map<number, Problem>;
}

/** The accounts' rows, with all that a calculation can read beside them: their producers' rows, and those rows' units. */
function rowsAround(program: Program, rows: readonly Row[], accounts: readonly AccountRow[]): Row[] {
  const [customers, unit] = [new Set(pluck(accounts, "customer")), unitKey(program)];
  const units = new Set(rows.filter((row) => customers.has(row.get(customerNumber))).map((row) => row.key(unit)));
  return rows.filter((row) => units.has(row.key(unit)));
}

/** The accounts must be of one program. `proposed` is a load to lay over the figures in force. */
export async function recalculateAccounts(
  db: Db,
  accounts: readonly AccountRow[],
  proposed?: number,
): Promise<Recalculation> {
  const inputsOf = await currentInputs(db, accounts);
  const recorded = accounts.flatMap((account) =>
    amountsOf(account).flatMap((stored) => {
      const inputs = inputsOf(account, stored.item);
      return inputs ? [{ account, stored, ...inputs }] : [];
    }),
  );
  const [batches, failures]: [Recalculated[], Map<number, Problem>] = [[], new Map()];
  for (const [source, own] of [...groupBy(recorded, ({ batch }) => batch)].sort(([a], [b]) => a.id - b.id)) {
    const program = programById(own[0].account.program);
    const byAccount = groupBy(own, ({ account }) => accountId(account));
    const rows = rowsAround(program, source.rows, pluck(own, "account"));
    const batch = recalculate(program, rows, await figuresOfRows(db, program, rows, proposed));
    const errors = new Map(batch.problems.filter(isError).map((problem) => [problem.row, problem]));
    const errorIn = (some: readonly Row[]): Problem | undefined =>
      some.map((row) => errors.get(row.number)).find(Boolean);

    const amounts = batch.amounts.filter((amount) => {
      const ofAccount = byAccount.get(accountId(amount));
      if (!ofAccount || errorIn(amount.group) || inputsOf(ofAccount[0].account, amount.item)?.batch !== source)
        return false;
      // A row that recorded nothing may have been deleted or changed since, with nothing to show for it here.
      return ofAccount.some(
        (one) => one.rows.includes(amount.row) || (program.wholeGroup && amount.group.includes(one.rows[0])),
      );
    });
    const found = new Set(amounts.map(amountId));
    for (const { account, stored, rows: inputs } of own) {
      if (stored.basis !== "calculated" || found.has(amountId({ ...account, item: stored.item }))) continue;
      const group = batch.amounts.find(({ row }) => inputs.includes(row))?.group ?? inputs;
      const error = errorIn(group);
      if (error) failures.set(account.id, error);
    }
    const documentOf = (amount: Amount): string | undefined =>
      byAccount.get(accountId(amount))?.find(({ rows: inputs }) => amount.group.includes(inputs[0]))?.stored.document;
    batches.push({ ...batch, amounts, problems: [], documentOf });
  }
  return { batches, failures };
}

/** Accounts in which the first release recalculated an amount from rows that had been replaced, with the reason to hold each. */
export async function replacedAmounts(db: Db, accounts: readonly AccountRow[]): Promise<Map<number, string>> {
  const isSuspect = ({ byId, inputs }: StoredAmount): boolean => byId === SYSTEM.id && inputs === undefined;
  const suspects = accounts.filter((account) => amountsOf(account).some(isSuspect));
  const byId = new Map(suspects.map((account) => [accountId(account), account]));
  const reasons = new Map<number, string>();
  for (const amount of (await recalculateAccounts(db, suspects)).batches.flatMap(({ amounts }) => amounts)) {
    const account = byId.get(accountId(amount)) as AccountRow;
    const stored = amountsOf(account).find(({ item }) => item === amount.item);
    if (!stored || !isSuspect(stored) || stored.gross === toCents(amount.gross)) continue;
    reasons.set(
      account.id,
      `${itemLabel(amount.item)} is recorded as ${formatCents(stored.gross)}, but the rows that were last confirmed give ${formatMoney(amount.gross)}. Choose Modify recorded payments on Home, and confirm the sheet.`,
    );
  }
  return reasons;
}
