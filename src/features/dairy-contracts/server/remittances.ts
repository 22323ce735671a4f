import { changesNoEntry } from "../../../core/tables/corrections.js";
import { programYear } from "../../../core/tables/places.js";
import type { Row } from "../../../core/tables/row.js";
import { groupBy, pluck } from "../../../core/values/collections.js";
import { formatDate } from "../../../core/values/dates.js";
import { type Decimal, total } from "../../../core/values/decimal.js";
import { formatMoney, toCents } from "../../../core/values/money.js";
import type { InputError } from "../../../core/values/problems.js";
import { plainNumber } from "../../../core/values/text.js";
import { futureDates } from "../../../payments/dates.js";
import { nameOnFile } from "../../../payments/registers/eligibility.js";
import { tractNumber } from "../../../programs/dairy/columns.js";
import { rowOf } from "../../../server/ledger/records.js";
import type { RegisterHooks } from "../../../server/platform/register-hooks.js";
import { contains } from "../../../server/platform/search.js";
import type { Db } from "../../../server/platform/store.js";
import { cancelReason, STATUS, UNDECIDED } from "../../agreements/rules/agreement.js";
import { type Credit, lastDigits, overspent } from "../../receivables/server/remittances.js";
import { type Bills, dueDate, partOf, remittancesOf, sentOf } from "../rules/bills.js";
import { CONTRACT } from "../rules/contracts.js";
import { type OperationFile, sharesAfter } from "../rules/coverage.js";
import { operation } from "../rules/operations.js";
import {
  applied,
  dairyRemittances,
  itemNumber,
  receivedDate,
  RECORDED,
  REFUND,
  remittanceType,
  remitted,
} from "../rules/remittances.js";
import { type Books, booksOf } from "./books.js";
import { contractOf, filesOf, recordsOfOperations } from "./files.js";
import { debtorOf } from "./overdue.js";
import { recalculateContracts } from "./review.js";

const isRefund = (row: Row): boolean => row.get(remittanceType) === REFUND;

/** The kind of check is left out, since two clerks may name it differently. */
function itemOf(row: Row): string {
  return `${row.get(operation)} ${isRefund(row)} ${plainNumber(row.text(itemNumber))}`;
}

function appliedBy(rows: readonly Row[]): Decimal {
  return total(rows.map((row) => row.get(applied)));
}

/** One check may be split between contracts, but counts once. */
function* repeatFaults(row: Row, earlier: readonly Row[]): Iterable<InputError> {
  const same = row.isFilled(itemNumber) ? earlier.filter((other) => itemOf(other) === itemOf(row)) : [];
  const [first] = same;
  if (!first) return;
  const isSplit = same.every((other) => other.key(CONTRACT) !== row.key(CONTRACT) && other.agrees(row, remitted));
  if (!isSplit || appliedBy([...same, row]).gt(row.get(remitted)))
    yield row.error(
      itemNumber,
      `It was recorded on ${formatDate(first.get(receivedDate))}, with ${formatMoney(appliedBy(same))} applied.`,
      "Delete this row. If the earlier remittance is the wrong one, cancel it first.",
    );
}

/**
 * A remittance that is entered late, or in place of a cancelled one, also pays what was meanwhile sent to receivables or
 * taken from payments for want of it. That is then lowered or refunded.
 */
function roomFor(bills: Bills, row: Row, replaces: boolean): Decimal {
  const inTime = replaces || row.get(receivedDate) < dueDate(row);
  return total([
    partOf(bills, "balance"),
    ...(inTime ? [partOf(bills, "receivable")] : []),
    ...(replaces ? [partOf(bills, "deducted")] : []),
  ]);
}

/** A contract that replaces a cancelled one is paid with the same money, which is not sent back and billed again. */
function* nettingFaults(books: Books, refund: Row): Iterable<InputError> {
  const file = books.fileOf(refund);
  if (!isRefund(refund) || remittancesOf(file, refund).length === 0) return;
  for (const other of file.contracts.filter(({ rows }) => rows[0].agrees(refund, programYear))) {
    const unpaid = partOf(books.billsOf(other), "balance");
    if (unpaid.gt(0) && other.rows[0].key(CONTRACT) !== refund.key(CONTRACT))
      yield refund.error(
        remittanceType,
        `The operation still owes ${formatMoney(unpaid)} on its contract for tract ${other.rows[0].get(tractNumber)}, so this money is not returned yet.`,
        "Cancel the remittance on this contract, and enter it again for that one.",
      );
  }
}

/** `alongside` are the rows above it in the same save, and `corrected` is the remittance as it stands if this corrects it. */
function* amountFaults(
  books: Books,
  row: Row,
  alongside: readonly Row[],
  replaces: boolean,
  corrected?: Row,
): Iterable<InputError> {
  const contract = contractOf(books.fileOf(row), row);
  if (!contract) {
    yield row.error(
      operation,
      "It has no contract for that year and tract.",
      "Check the year, county and tract, or enter the contract in Dairy contracts first.",
    );
    return;
  }
  // Money may come in with the contract, before it is billed.
  const undecided = UNDECIDED.includes(contract.status);
  const most = isRefund(row)
    ? books.billsOf(contract).refund
    : roomFor(
        books.billsOf(undecided ? { ...contract, status: STATUS.approved } : contract),
        row,
        replaces || !!corrected,
      );
  const left = most
    .plus(corrected?.get(applied) ?? 0)
    .minus(
      appliedBy(alongside.filter((one) => one.key(CONTRACT) === row.key(CONTRACT) && isRefund(one) === isRefund(row))),
    );
  if (row.get(applied).gt(left))
    yield row.error(
      applied,
      `${isRefund(row) ? "The refund due" : "The contract's balance"} is ${formatMoney(left)}.`,
      sentOf(contract).gt(0)
        ? "What was unpaid on September 1 is now a receivable, so record later money there, with Record collection."
        : "Apply no more than that.",
    );
}

function creditIn(file: OperationFile, row: Row): Credit | undefined {
  if (isRefund(row) || !row.isFilled(itemNumber)) return undefined;
  const named = [...file.histories.flatMap(({ rows }) => rows), ...(contractOf(file, row)?.rows ?? [])];
  return {
    id: `dairy ${row.key(dairyRemittances.key)}`,
    subject: `the ${row.get(programYear)} bill of dairy operation ${row.get(operation)}`,
    number: row.get(itemNumber),
    date: row.get(receivedDate),
    names: named.flatMap((one) => one.peek(nameOnFile) ?? []),
    cents: toCents(row.get(applied)),
    whole: toCents(row.get(remitted)),
  };
}

export async function remittancesLike(db: Db, { number }: Credit): Promise<Credit[]> {
  const stored = await db
    .selectFrom("records")
    .select("content")
    .where("register", "=", dairyRemittances.id)
    .where("status", "=", RECORDED)
    .where(contains(db, "search", lastDigits(number)))
    .execute();
  const rows = stored
    .map((record) => rowOf(dairyRemittances, record))
    .filter((row) => plainNumber(row.text(itemNumber)) === plainNumber(number));
  const files = await filesOf(db, rows);
  return rows.flatMap((row) => creditIn(files(row.get(operation)), row) ?? []);
}

export const dairyRemittanceHooks: RegisterHooks = {
  revise(_db, revisions) {
    for (const { row, status } of revisions) if (status === RECORDED) row.set(cancelReason, undefined);
    return Promise.resolve({ revisions, faults: [] });
  },

  async check(db, revisions, { at }) {
    const standing = revisions.filter(({ status, action }) => status === RECORDED && !changesNoEntry(action));
    const rows = pluck(standing, "row");
    const isOther = (stored: Row): boolean =>
      rows.every((row) => row.key(dairyRemittances.key) !== stored.key(dairyRemittances.key));
    const corrected = new Map(
      standing.flatMap(({ row, before }) =>
        before?.status === RECORDED ? [[row, rowOf(dairyRemittances, before)]] : [],
      ),
    );
    const books = await booksOf(db, rows);
    const cancelled = (await recordsOfOperations(db, dairyRemittances, rows)).filter(
      ({ status }) => status !== RECORDED,
    );
    const replaces = (row: Row): boolean =>
      cancelled
        .map((record) => rowOf(dairyRemittances, record))
        .some(
          (one) =>
            one.key(CONTRACT) === row.key(CONTRACT) &&
            (one.agrees(row, receivedDate) || (row.isFilled(itemNumber) && itemOf(one) === itemOf(row))),
        );
    const faults = [...groupBy(rows, (row) => row.get(operation)).values()].flatMap((own) =>
      own.flatMap((row, index) => [
        ...futureDates(row, [receivedDate], at),
        ...repeatFaults(row, [...books.fileOf(row).remittances.filter(isOther), ...own.slice(0, index)]),
        ...nettingFaults(books, row),
        ...amountFaults(books, row, own.slice(0, index), replaces(row), corrected.get(row)),
      ]),
    );
    if (faults.length > 0) return faults;
    const credits = rows.map((row) => ({ row, credit: creditIn(books.fileOf(row), row) }));
    for (const { row, credit } of credits) {
      const fault =
        credit &&
        (await overspent(
          db,
          credit,
          remitted.label,
          credits.flatMap((one) => one.credit ?? []),
        ));
      if (fault) faults.push(row.error(itemNumber, fault.message, fault.remedy));
    }
    return faults;
  },

  async parties(db, rows) {
    const files = await filesOf(db, rows);
    return rows.flatMap((row) => {
      const file = files(row.get(operation));
      const contract = contractOf(file, row);
      return contract ? [debtorOf(file, contract.rows), ...sharesAfter(contract.rows, file.changes).keys()] : [];
    });
  },

  // What is left to take out of payments has changed.
  saved: ({ db }, revisions) => recalculateContracts(db, pluck(revisions, "row")),
};
