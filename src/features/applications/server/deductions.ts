import { accountId, type AccountKey } from "../../../core/calculation/amounts.js";
import { customerNumber, hasInputs, isWithdrawn, type Program } from "../../../core/calculation/program.js";
import type { Column } from "../../../core/tables/columns.js";
import { Figures } from "../../../core/tables/figures.js";
import { Row, type RowValues } from "../../../core/tables/row.js";
import { groupBy, pluck } from "../../../core/values/collections.js";
import { Decimal, ZERO } from "../../../core/values/decimal.js";
import { addCents, formatMoney, toDollars } from "../../../core/values/money.js";
import { InputError, isError, type Problem } from "../../../core/values/problems.js";
import { paymentsFrom } from "../../../programs/pandemic/columns.js";
import { parp } from "../../../programs/parp/index.js";
import { plip } from "../../../programs/plip/index.js";
import { smhpp } from "../../../programs/smhpp/index.js";
import { accountsWithKeys, findAccounts } from "../../../server/ledger/accounts.js";
import { currentAmounts, currentInputs } from "../../../server/ledger/current-inputs.js";
import { findRecords, rowOf } from "../../../server/ledger/records.js";
import type { Recalculated } from "../../../server/platform/batch-plan.js";
import type { Db } from "../../../server/platform/store.js";
import { STATUS } from "../../agreements/rules/agreement.js";
import { queuePayment } from "../../agreements/server/obligations.js";
import { formOf } from "../rules/forms.js";
import { applications } from "../rules/register.js";

// PARP deducts a producer's PLIP and SMHPP payments. Where this ledger has them, its figure is the least that may be deducted.

const DEDUCTED = [plip, smhpp].map((program) => ({ program, column: paymentsFrom(program.name, "") }));

export function isDeductedByParp(program: string): boolean {
  return DEDUCTED.some((one) => one.program.id === program);
}

interface Known {
  readonly program: Program;
  readonly column: Column<Decimal>;
  readonly dollars: Decimal;
}

async function knownOf(db: Db, customers: readonly string[]): Promise<(customer: string) => Known[]> {
  const accounts = groupBy(
    await findAccounts(db, "customer", customers),
    ({ customer, program }) => `${customer} ${program}`,
  );
  return (customer) =>
    DEDUCTED.map((one) => ({
      ...one,
      dollars: toDollars(addCents((accounts.get(`${customer} ${one.program.id}`) ?? []).map(({ gross }) => gross))),
    })).filter(({ dollars }) => dollars.gt(0));
}

/** What a PARP application leaves blank. */
export async function deductionsFor(db: Db, customer: string): Promise<RowValues> {
  const known = (await knownOf(db, [customer]))(customer);
  return Object.fromEntries(known.map(({ column, dollars }) => [column.name, column.kind.write(dollars)]));
}

function differences(row: Row, known: readonly Known[]): Problem[] {
  return (isWithdrawn(row) || !hasInputs(parp, row) ? [] : known).flatMap(({ program, column, dollars }) => {
    const stated = row.peek(column) ?? ZERO;
    const message = `This ledger has ${formatMoney(dollars)} of ${program.name} for the producer, and the row deducts ${formatMoney(stated)}.`;
    if (stated.lt(dollars))
      return row
        .error(column, message, `Enter ${formatMoney(dollars)}, or correct the ${program.name} payment first.`)
        .toProblem();
    return stated.gt(dollars)
      ? row.error(column, message, "Keep it only if the rest was paid outside this ledger.").toWarning()
      : [];
  });
}

export async function deductionProblems(db: Db, { program, rows }: Recalculated): Promise<Problem[]> {
  const own = program === parp ? rows.filter((row) => row.peek(customerNumber)) : [];
  const known = await knownOf(
    db,
    own.map((row) => row.get(customerNumber)),
  );
  return own.flatMap((row) => differences(row, known(row.get(customerNumber))));
}

/** A PARP amount that was recorded before the payment that it must deduct. */
export async function deductionHolds<A extends AccountKey & { program: string }>(
  db: Db,
  accounts: readonly A[],
  _: Figures,
  previewed?: Recalculated,
): Promise<Map<A, InputError>> {
  const own = previewed?.program === parp ? [] : accounts.filter(({ program }) => program === parp.id);
  const stored = await accountsWithKeys(db, parp.id, own);
  const known = await knownOf(db, pluck(own, "customer"));
  const holds = new Map<A, InputError>();
  for (const { account, rows } of currentAmounts(stored, await currentInputs(db, stored))) {
    const fault = rows.flatMap((row) => differences(row, known(account.customer))).find(isError);
    if (fault)
      holds.set(
        own.find((one) => accountId(one) === accountId(account)) as A,
        new InputError(fault.message, fault.remedy),
      );
  }
  return holds;
}

/** Has these producers' PARP applications worked out again. */
export async function recalculateParp(db: Db, customers: readonly string[]): Promise<void> {
  const approved = (await findRecords(db, applications, "producer", customers)).filter(
    (record) => record.status === STATUS.approved && formOf(rowOf(applications, record)).program === parp,
  );
  await queuePayment(
    db,
    applications,
    approved.map(({ together, year }) => ({ key: together, year })),
  );
}
