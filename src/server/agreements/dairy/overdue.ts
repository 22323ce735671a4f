// On September 1 an unpaid bill becomes a receivable (2-DMC 301 C).
import { groupBy } from "../../../core/collections.js";
import { toCents } from "../../../core/money.js";
import { programYear } from "../../../core/places.js";
import { attempt, InputError } from "../../../core/problems.js";
import { customerNumber } from "../../../core/program.js";
import { STATUS, type Rows } from "../../../payments/agreements/agreement.js";
import { dueDate, sentOf, sumOf } from "../../../payments/agreements/dairy/bills.js";
import { dairyContracts, isMpp, reviewOf, sentToReceivables } from "../../../payments/agreements/dairy/contracts.js";
import {
  historyFor,
  sharesAfter,
  type Filed,
  type OperationFile,
} from "../../../payments/agreements/dairy/coverage.js";
import { operation } from "../../../payments/agreements/dairy/operations.js";
import { tractNumber } from "../../../programs/dairy/columns.js";
import { dmc } from "../../../programs/dmc/index.js";
import { mpp } from "../../../programs/mpp/index.js";
import { establishReceivables, type NewDebt } from "../../receivables/establish.js";
import { rowOf, saveRevisions, type Revision } from "../../registers/records.js";
import type { Stamp } from "../../services.js";
import type { Tx } from "../../store/store.js";
import { booksOf, contractOf } from "./files.js";
import { noted, recalculateContracts } from "./review.js";

/** The operation's own customer (2-DMC 301 B), or the largest shareholder once that customer has passed on their share. */
function debtorOf(file: OperationFile, rows: Rows): string {
  const own = historyFor(file, Number(rows[0].get(programYear)))?.rows[0].get(customerNumber);
  const shares = sharesAfter(rows, file.changes);
  if (own && !shares.get(own)?.isZero()) return own;
  return [...shares].reduce((most, one) => (one[1].gt(most[1]) ? one : most))[0];
}

export async function convertUnpaidBills(tx: Tx, stamp: Stamp): Promise<void> {
  const records = await tx.db
    .selectFrom("records")
    .selectAll()
    .where("register", "=", dairyContracts.id)
    .where("removed", "=", 0)
    .where("status", "in", [STATUS.enrolled, STATUS.approved])
    .execute();
  const due = records
    .map((before) => ({ before, row: rowOf(dairyContracts, before) }))
    .filter(({ row }) => dueDate(row) <= stamp.at);
  const books = await booksOf(
    tx.db,
    due.map(({ row }) => row),
  );
  const [debts, revisions]: [NewDebt[], Revision[]] = [[], []];
  for (const lines of groupBy(due, ({ before }) => before.together).values()) {
    const [{ before, row }] = lines;
    const contract = contractOf(books.fileOf(row), row) as Filed;
    const balance = attempt(() => sumOf(books.billsOf(contract), "balance"));
    // Under review the premium is in doubt, so it waits.
    if (balance instanceof InputError || balance.isZero() || reviewOf(contract.rows)) continue;
    const sent = sentOf(contract).plus(balance);
    debts.push({
      // With the running total, so that a bill that rises later gives a further receivable.
      reference: `DAIRY-${before.year}-${row.get(operation)}-${row.get(tractNumber)}-${toCents(sent)}`,
      customer: debtorOf(books.fileOf(row), contract.rows),
      county: before.place,
      origin: (isMpp(row) ? mpp : dmc).id,
      year: before.year,
      unit: row.get(tractNumber),
      principal: toCents(balance),
      cause: "Unpaid premium or fee",
      remarks: "Fee and premium unpaid on September 1.",
    });
    for (const line of lines) line.row.set(sentToReceivables, sent);
    revisions.push(...lines.map((line) => noted(line.before, line.row, sentToReceivables.label)));
  }
  await establishReceivables(tx, debts, stamp);
  await saveRevisions(tx.db, revisions, stamp);
  // A receivable is offset, so the premium is no longer taken out of payments as well.
  await recalculateContracts(
    tx.db,
    revisions.map(({ row }) => row.get(operation)),
  );
}
