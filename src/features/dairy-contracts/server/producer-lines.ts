// Dairy bills in the producer's statement. What has become a receivable is that receivable's line.
import { programYear } from "../../../core/tables/places.js";
import { ownPlace } from "../../../core/tables/register.js";
import { distinctBy } from "../../../core/values/collections.js";
import { total } from "../../../core/values/decimal.js";
import { formatMoney, toCents } from "../../../core/values/money.js";
import { attempt, InputError } from "../../../core/values/problems.js";
import { findRows, rowOf } from "../../../server/ledger/records.js";
import type { Db } from "../../../server/platform/store.js";
import type { StatementLine } from "../../../server/registers/producer-statement.js";
import { partOf, remittancesOf, sentOf } from "../rules/bills.js";
import { dairyChanges } from "../rules/changes.js";
import { dairyContracts } from "../rules/contracts.js";
import type { Filed } from "../rules/coverage.js";
import { dairyOperations, operation } from "../rules/operations.js";
import { received } from "../rules/remittances.js";
import { type Books, booksOf } from "./books.js";
import { contractOf, recordsOfOperations } from "./files.js";
import { debtorOf } from "./overdue.js";
import { givenBack } from "./withheld.js";

function linesOf(books: Books, contract: Filed): StatementLine[] {
  const [row] = contract.rows;
  const [file, bills] = [books.fileOf(row), attempt(() => books.billsOf(contract))];
  if (bills instanceof InputError) return [];
  const moved = remittancesOf(file, row).map(received);
  const [billed, sent] = [partOf(bills, "billed"), sentOf(contract)];
  if (moved.length === 0 && total([billed, sent, bills.deducted]).isZero()) return [];
  const parts = [
    [billed, "billed"],
    [bills.deducted, "taken from payments"],
    [sent, "sent to receivables"],
  ] as const;
  const amounts = parts.filter(([amount]) => amount.gt(0)).map(([amount, what]) => ` ${formatMoney(amount)} ${what}.`);
  return [
    {
      customer: debtorOf(file, contract.rows),
      place: ownPlace(row),
      subject: `${row.get(programYear)} dairy bill, operation ${row.get(operation)}`,
      note: `${contract.status}.${amounts.join("")}`,
      Collected: toCents(total(moved.filter((one) => one.gt(0)))),
      Refunded: toCents(total(moved.filter((one) => one.lt(0))).abs()),
      Owed: toCents(partOf(bills, "balance").minus(bills.refund).minus(bills.overbilled)),
      unsettled: toCents(billed.minus(bills.deducted).minus(sent).plus(bills.kept)),
    },
  ];
}

/** A contract's bills stand in the statement of whoever would owe them as a receivable. */
export async function billLines(db: Db, customers: readonly string[]): Promise<StatementLine[]> {
  const named = [
    ...(await findRows(db, dairyOperations, "producer", customers)),
    ...(await findRows(db, dairyContracts, "producer", customers)),
    ...(await findRows(db, dairyChanges, "related", customers)),
  ];
  const rows = distinctBy(await recordsOfOperations(db, dairyContracts, named), ({ together }) => together).map(
    (record) => rowOf(dairyContracts, record),
  );
  const returned = (await givenBack(db, customers)).map(
    ({ customer, county: place, year, operation: number, cents }) => ({
      ...{ customer, place, subject: `${year} dairy premium, operation ${number}`, Refunded: -cents, unsettled: cents },
      note: "It was withheld from a payment made by mistake, and has been taken off that overpayment.",
    }),
  );
  if (rows.length === 0) return returned;
  const [books, asked] = [await booksOf(db, rows), new Set(customers)];
  return rows
    .flatMap((row) => linesOf(books, contractOf(books.fileOf(row), row) as Filed))
    .filter(({ customer }) => asked.has(customer))
    .concat(returned);
}
