// What approving a loan must agree with among the borrower's other loans.
import { customerNumber } from "../../../core/calculation/program.js";
import { correctionReason } from "../../../core/tables/corrections.js";
import { Figures } from "../../../core/tables/figures.js";
import type { Row } from "../../../core/tables/row.js";
import { formatDate } from "../../../core/values/dates.js";
import { formatPercent, total } from "../../../core/values/decimal.js";
import type { InputError } from "../../../core/values/problems.js";
import { figuresFor } from "../../../server/ledger/figures-in-force.js";
import { findRecords } from "../../../server/ledger/records.js";
import type { Revision } from "../../../server/platform/register-hooks.js";
import type { Db } from "../../../server/platform/store.js";
import { APPLICATION, BALANCE_COLUMNS, DECIDED, loanNumber, loanYear, usd } from "../rules/columns.js";
import { isManual, limitOf } from "../rules/faults.js";
import { loanCap } from "../rules/formulas.js";
import { loanName } from "../rules/note.js";
import { loanRateFigure, loanRates } from "../rules/rates.js";
import { loans } from "../rules/registers.js";
import { asStored, loanKey } from "./loan-records.js";

const ENDED = ["Disapproved", "Withdrawn", "Cancelled"];

function isPartialOf(partial: Row, final: Row): boolean {
  return final.peek(APPLICATION.partial) === partial.get(loanNumber) && final.agrees(partial, loanYear);
}

/** A partial and a final loan are one facility's, and share its limit. */
function* pairFaults(row: Row, other: Row): Iterable<InputError> {
  const final = isPartialOf(other, row) ? row : isPartialOf(row, other) ? other : undefined;
  if (!final) return;
  const date = other.get(DECIDED.date);
  if (date !== row.get(DECIDED.date))
    yield row.error(
      DECIDED.date,
      `Loan ${loanName(other)} was approved on ${formatDate(date)}.`,
      "Enter that date, since a partial and a final loan are approved together (2-FSFL 301 A).",
    );
  const limit = limitOf(final);
  if (row.get(DECIDED.amount).plus(other.get(DECIDED.amount)).gt(limit))
    yield row.error(
      DECIDED.amount,
      `With loan ${loanName(other)} it is over ${usd(limit)}, the limit for the two.`,
      "Lower one of them, or give the final loan the whole facility's net cost.",
    );
}

function manualNumberOf(loan: Row): string | undefined {
  return isManual(loan) ? loan.get(loanNumber) : loan.peek(APPLICATION.manualNumber);
}

/** A manual application was either disbursed or becomes one new loan (Notice FSFL-9 3). */
function* repeatFaults(row: Row, other: Row): Iterable<InputError> {
  const number = manualNumberOf(row);
  if (number && number === manualNumberOf(other) && !(isManual(row) && isManual(other)))
    yield row.error(
      isManual(row) ? loanNumber : APPLICATION.manualNumber,
      `Manual application ${number} is already approved, as loan ${loanName(other)}.`,
      "Only one of them can be made. Withdraw the other, or correct its manual number.",
    );
}

/** The $50,000 is for all that the borrower owes on storage loans, in any county (7 CFR 1436.9(c)). */
function* microloanFaults(row: Row, others: readonly Row[]): Iterable<InputError> {
  const owed = total(others.map((other) => other.peek(BALANCE_COLUMNS.principal) ?? other.get(DECIDED.amount)));
  const most = loanCap(true).value;
  if (row.peek(APPLICATION.microloan) === "Yes" && owed.plus(row.get(DECIDED.amount)).gt(most))
    yield row.error(
      DECIDED.amount,
      `With the borrower's other storage loans it is over ${usd(most)}, the most that a microloan borrower may owe.`,
      "Lower the amount, or make it an ordinary loan.",
    );
}

/** A rate that differs from the month's published one needs a reason. */
function* rateFaults(row: Row, figures: Figures): Iterable<InputError> {
  const month = row.get(DECIDED.date).slice(0, 7);
  const published = figures.maybe(loanRates, loanRateFigure, month, row.text(APPLICATION.term))?.value;
  if (
    published &&
    !published.eq(row.get(DECIDED.rate)) &&
    ![DECIDED.reason, correctionReason].some((one) => row.isFilled(one))
  )
    yield row.error(
      DECIDED.rate,
      `The rate for this term in ${month} is ${formatPercent(published)}.`,
      "Enter that rate, or give a reason for yours.",
    );
}

/** For loans being approved, or changed in amount. */
export async function approvalFaults(
  db: Db,
  approved: readonly Revision[],
  showBalances: (rows: Row[]) => Promise<void>,
): Promise<InputError[]> {
  if (approved.length === 0) return [];
  const records = await findRecords(db, loans, "producer", new Set(approved.map(({ row }) => row.get(customerNumber))));
  const latest = new Map(
    [...records.map((one) => asStored(loans, one)), ...approved].map((one) => [loanKey(one), one]),
  );
  const standing = [...latest.values()]
    .filter(({ row, status }) => row.isFilled(DECIDED.amount) && ![...ENDED, "Settled"].includes(status))
    .map(({ row }) => row);
  await showBalances(standing);
  const figures = await figuresFor(db, [], []);
  return approved.flatMap(({ row, place }) => {
    const others = [...latest.values()].filter(
      (other) => other.row !== row && other.place === place && other.row.agrees(row, customerNumber),
    );
    if (row.isFilled(APPLICATION.partial) && !others.some((other) => isPartialOf(other.row, row)))
      return row.error(
        APPLICATION.partial,
        "The borrower has no such loan in that year.",
        "Enter the number of this borrower's partial loan of the same fiscal year, or clear it.",
      );
    return others
      .filter((other) => other.row.isFilled(DECIDED.amount) && !ENDED.includes(other.status))
      .flatMap((other) => [...pairFaults(row, other.row), ...repeatFaults(row, other.row)])
      .concat(
        ...microloanFaults(
          row,
          standing.filter((other) => other !== row && other.agrees(row, customerNumber)),
        ),
        ...rateFaults(row, figures),
      );
  });
}
