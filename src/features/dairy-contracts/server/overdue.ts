// On September 1 an unpaid bill becomes a receivable (2-DMC 301 C), which then follows the bill.
import { customerNumber } from "../../../core/calculation/program.js";
import { programYear } from "../../../core/tables/places.js";
import { ownPlace } from "../../../core/tables/register.js";
import type { Row } from "../../../core/tables/row.js";
import { groupBy, pluck } from "../../../core/values/collections.js";
import { dayOf } from "../../../core/values/dates.js";
import { total } from "../../../core/values/decimal.js";
import { addCents, asCents, type Cents, toCents } from "../../../core/values/money.js";
import { attempt, InputError } from "../../../core/values/problems.js";
import { unlikeTaxId } from "../../../core/values/text.js";
import { tractNumber } from "../../../programs/dairy/columns.js";
import { dmc } from "../../../programs/dmc/index.js";
import { mpp } from "../../../programs/mpp/index.js";
import { rowOf, saveRevisions } from "../../../server/ledger/records.js";
import type { Revision } from "../../../server/platform/register-hooks.js";
import type { RecordRow } from "../../../server/platform/schema.js";
import type { Stamp } from "../../../server/platform/services.js";
import type { Db, Tx } from "../../../server/platform/store.js";
import { ENDED, type Rows, STATUS } from "../../agreements/rules/agreement.js";
import { debtPrincipal, debtReference, debtSource } from "../../receivables/rules/columns.js";
import { receivables } from "../../receivables/rules/receivables.js";
import { establishReceivables, type NewReceivable } from "../../receivables/server/establish.js";
import { lower, postEvents, type Receivable, receivablesIn, restore } from "../../receivables/server/receivable.js";
import { dueDate, partOf, sentOf } from "../rules/bills.js";
import { dairyContracts, isMpp, reviewOf, sentToReceivables } from "../rules/contracts.js";
import { type Filed, hasPart, historyFor, type OperationFile, sharesAfter } from "../rules/coverage.js";
import { operation } from "../rules/operations.js";
import { booksOf } from "./books.js";
import { contractOf } from "./files.js";
import { noted, recalculateContracts } from "./review.js";

/** The operation's own customer (2-DMC 301 B), or the largest shareholder once that customer has passed on their share. */
export function debtorOf(file: OperationFile, rows: Rows): string {
  const own = historyFor(file, Number(rows[0].get(programYear)))?.rows[0].get(customerNumber);
  const shares = sharesAfter(rows, file.changes);
  if (own && !shares.get(own)?.isZero()) return own;
  return [...shares].reduce((most, one) => (one[1].gt(most[1]) ? one : most))[0];
}

/** How the references of a contract's receivables begin. */
function stemOf(contract: Row): string {
  return unlikeTaxId(`DAIRY-${contract.get(programYear)}-${contract.get(operation)}-${contract.get(tractNumber)}-`);
}

/** Gives the receivables that a contract's bills have become, newest first. */
async function receivablesOf(db: Db): Promise<(contract: Row) => RecordRow[]> {
  const records = await db
    .selectFrom("records")
    .selectAll()
    .where("register", "=", receivables.id)
    .where("removed", "=", 0)
    .where("key", "like", "%|DAIRY-%")
    .orderBy("id", "desc")
    .execute();
  const byContract = groupBy(
    records.filter((record) => rowOf(receivables, record).isFilled(debtSource)),
    (record) => record.place + rowOf(receivables, record).get(debtReference).replace(/\d+$/, ""),
  );
  return (contract) => byContract.get(ownPlace(contract) + stemOf(contract)) ?? [];
}

const BILL_FELL = "The dairy bill fell";

const DEBTOR_CORRECTED = "The dairy bill is another producer's";

function principalOf(debts: readonly Receivable[]): Cents {
  return addCents(pluck(debts, "principal"));
}

export async function convertUnpaidBills(tx: Tx, stamp: Stamp): Promise<void> {
  const records = await tx.db
    .selectFrom("records")
    .selectAll()
    .where("register", "=", dairyContracts.id)
    .where("removed", "=", 0)
    .where("status", "!=", STATUS.initiated)
    .execute();
  const due = records
    .map((before) => ({ before, row: rowOf(dairyContracts, before) }))
    .filter(({ row }) => dueDate(row) <= stamp.at);
  const books = await booksOf(tx.db, pluck(due, "row"));
  const sentFor = await receivablesOf(tx.db);
  const [debts, lowered, revisions]: [NewReceivable[], Receivable[], Revision[]] = [[], [], []];
  for (const lines of groupBy(due, ({ before }) => before.together).values()) {
    const [{ before, row }] = lines;
    const contract = contractOf(books.fileOf(row), row) as Filed;
    const bills = attempt(() => books.billsOf(contract));
    const ended = ENDED.includes(contract.status);
    // Under review the premium is in doubt, so it waits.
    if (bills instanceof InputError || (!ended && reviewOf(contract.rows))) continue;
    const balance = partOf(bills, "balance");
    const isMisdirected = ({ producer }: RecordRow): boolean => !hasPart(books.fileOf(row), contract.rows, producer);
    const hasMoved = sentFor(row).some((one) => isMisdirected(one) && one.status !== "Withdrawn");
    if (balance.isZero() && bills.overbilled.isZero() && !hasMoved) continue;
    const [sent, today] = [sentOf(contract).plus(balance).minus(bills.overbilled), dayOf(stamp.at)];
    const all = await receivablesIn(tx.db, sentFor(row));
    lowered.push(...all);
    if (balance.isZero()) lower(all, principalOf(all) - toCents(sent), BILL_FELL, today);
    const misdirected = all.filter(({ record }) => isMisdirected(record));
    const moved = principalOf(misdirected);
    lower(misdirected, moved, DEBTOR_CORRECTED, today);
    // A bill that comes back raises the debts that fell with it, so that what was collected on them still counts.
    const further = all
      .filter((debt) => !misdirected.includes(debt))
      .toReversed()
      .reduce<number>((left, debt) => left - restore(debt, BILL_FELL, today, left), toCents(balance) + moved);
    if (further > 0) {
      const earlier = total(sentFor(row).map((record) => rowOf(receivables, record).get(debtPrincipal)));
      debts.push({
        // With the total ever sent, so that a bill that rises later gives a further receivable.
        reference: `${stemOf(row)}${toCents(earlier) + further}`,
        customer: debtorOf(books.fileOf(row), contract.rows),
        county: before.place,
        origin: (isMpp(row) ? mpp : dmc).id,
        year: before.year,
        unit: row.get(tractNumber),
        principal: asCents(further),
        cause: "Unpaid premium or fee",
        remarks: "Fee and premium unpaid on September 1.",
      });
    }
    for (const line of lines) line.row.set(sentToReceivables, sent);
    revisions.push(...lines.map((line) => noted(line.before, line.row, sentToReceivables.label)));
  }
  await establishReceivables(tx, debts, stamp);
  await postEvents(tx.db, lowered, stamp);
  await saveRevisions(tx.db, revisions, stamp);
  // A receivable is offset, so the premium is no longer taken out of payments as well.
  await recalculateContracts(tx.db, pluck(revisions, "row"));
}

/** A bill's receivable follows it at night, so until then a letter could demand too much. */
export async function billHasFallen(db: Db, debt: Row): Promise<string[]> {
  const [, year] = /^DAIRY-(\d+)-/.exec(debt.get(debtReference)) ?? [];
  if (!year || !debt.isFilled(debtSource)) return [];
  const records = await db
    .selectFrom("records")
    .selectAll()
    .where("register", "=", dairyContracts.id)
    .where("place", "=", ownPlace(debt))
    .where("year", "=", Number(year))
    .where("removed", "=", 0)
    .execute();
  const row = records
    .map((one) => rowOf(dairyContracts, one))
    .find((one) => debt.get(debtReference).startsWith(stemOf(one)));
  const books = row && (await booksOf(db, [row]));
  const bills = books && attempt(() => books.billsOf(contractOf(books.fileOf(row), row) as Filed));
  if (!books || !bills || bills instanceof InputError) return [];
  if (!hasPart(books.fileOf(row), (contractOf(books.fileOf(row), row) as Filed).rows, debt.get(customerNumber)))
    return ["The dairy bill is no longer this producer's, and the debt will be moved tonight. Issue no letter for it."];
  return bills.overbilled.gt(0)
    ? [
        "The dairy bill has fallen, and this debt will be lowered with it tonight. Issue the letter tomorrow, if anything is still owed.",
      ]
    : [];
}
