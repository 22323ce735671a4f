import type { Row } from "../../../core/tables/row.js";
import { groupBy } from "../../../core/values/collections.js";
import { formatDate } from "../../../core/values/dates.js";
import { type Decimal, total } from "../../../core/values/decimal.js";
import { formatMoney } from "../../../core/values/money.js";
import type { InputError } from "../../../core/values/problems.js";
import { plainNumber } from "../../../core/values/text.js";
import { futureDates } from "../../../payments/dates.js";
import type { RegisterHooks } from "../../../server/platform/register-hooks.js";
import { cancelReason, STATUS, UNDECIDED } from "../../agreements/rules/agreement.js";
import { partOf, sentOf } from "../rules/bills.js";
import { CONTRACT } from "../rules/contracts.js";
import { operation } from "../rules/operations.js";
import { applied, itemNumber, receivedDate, RECORDED, REFUND, remittanceType, remitted } from "../rules/remittances.js";
import { type Books, booksOf } from "./books.js";
import { contractOf } from "./files.js";
import { recalculateContracts } from "./review.js";

function itemOf(row: Row): string {
  return row.key([operation, remittanceType]) + plainNumber(row.text(itemNumber));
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
      "Remove this row, or cancel the other.",
    );
}

/** `alongside` are the rows above it in the same save. */
function* amountFaults(books: Books, row: Row, alongside: readonly Row[]): Iterable<InputError> {
  const contract = contractOf(books.fileOf(row), row);
  if (!contract) {
    yield row.error(operation, "It has no contract for that year and tract.", "Check them, or enter the contract.");
    return;
  }
  const isRefund = (one: Row): boolean => one.get(remittanceType) === REFUND;
  // Money may come in with the contract, before it is billed.
  const undecided = UNDECIDED.includes(contract.status);
  const most = isRefund(row)
    ? books.billsOf(contract).refund
    : partOf(books.billsOf(undecided ? { ...contract, status: STATUS.approved } : contract), "balance");
  const left = most.minus(
    appliedBy(alongside.filter((one) => one.key(CONTRACT) === row.key(CONTRACT) && isRefund(one) === isRefund(row))),
  );
  if (row.get(applied).gt(left))
    yield row.error(
      applied,
      `${isRefund(row) ? "The refund due" : "The contract's balance"} is ${formatMoney(left)}.`,
      sentOf(contract).gt(0) ? "Record what was unpaid on September 1 in Receivables." : "Apply no more than that.",
    );
}

export const dairyRemittanceHooks: RegisterHooks = {
  revise(_db, revisions) {
    for (const { row, status } of revisions) if (status === RECORDED) row.set(cancelReason, undefined);
    return Promise.resolve({ revisions, faults: [] });
  },

  async check(db, revisions, { at }) {
    const rows = revisions.filter(({ status }) => status === RECORDED).map(({ row }) => row);
    const books = await booksOf(db, rows);
    return [...groupBy(rows, (row) => row.get(operation)).values()].flatMap((own) =>
      own.flatMap((row, index) => [
        ...futureDates(row, [receivedDate], at),
        ...repeatFaults(row, [...books.fileOf(row).remittances, ...own.slice(0, index)]),
        ...amountFaults(books, row, own.slice(0, index)),
      ]),
    );
  },

  // What is left to take out of payments has changed.
  saved: ({ db }, revisions) =>
    recalculateContracts(
      db,
      revisions.map(({ row }) => row),
    ),
};
