// The rules of loan making that look beyond one record.
import { formatDate } from "../../core/dates.js";
import { total, type Decimal } from "../../core/decimal.js";
import { InputError } from "../../core/problems.js";
import { customerNumber } from "../../core/program.js";
import type { Row } from "../../core/row.js";
import { isManual } from "../../payments/loans/checks.js";
import { APPLICATION, CHECK, DECIDED, LOAN_KEY, loanNumber, usd } from "../../payments/loans/columns.js";
import { loanCap } from "../../payments/loans/formulas.js";
import { loanName } from "../../payments/loans/note.js";
import { loans } from "../../payments/loans/registers.js";
import { findRecords, type Revision } from "../registers/records.js";
import type { Db } from "../store/store.js";
import { asStored, loanKey, refuse, type Outcome } from "./folder.js";

const ENDED = ["Disapproved", "Withdrawn", "Cancelled"];

function sumOf(checks: readonly Revision[]): Decimal {
  return total(checks.flatMap(({ row, removed }) => (removed ? [] : row.get(CHECK.amount))));
}

export function draftChecks(loan: Revision, own: readonly Revision[], others: readonly Revision[]): Outcome {
  const last = own.findLast(({ removed }) => !removed)?.row;
  if (!last) return { revisions: own, faults: [] };
  if (isManual(loan.row))
    return refuse(last.error(loanNumber, "The loan was disbursed manually.", "Request no check for it."));
  if (loan.status !== "Obligated")
    return refuse(last.error(loanNumber, `The loan is ${loan.status}.`, "Checks are for a loan that is Obligated."));
  const [sum, approved] = [sumOf([...own, ...others]), loan.row.get(DECIDED.amount)];
  if (sum.lte(approved)) return { revisions: own, faults: [] };
  const message = `The checks total ${usd(sum)}, and ${usd(approved)} is approved.`;
  return refuse(last.error(CHECK.amount, message, "Lower a check, or increase the loan first."));
}

/** A loan's checks take a status with it. */
export function withChecks(loan: Revision, checks: readonly Revision[], status: string): Outcome {
  return { revisions: [loan, ...checks.map((check) => ({ ...check, status, action: loan.action }))], faults: [] };
}

/** 2-FSFL 400 A. */
export function requestChecks(loan: Revision, checks: readonly Revision[]): Outcome {
  const [sum, approved] = [sumOf(checks), loan.row.get(DECIDED.amount)];
  if (sum.eq(approved)) return withChecks(loan, checks, "Requested");
  return refuse(
    new InputError(
      `Its check requests total ${usd(sum)}, and must equal the approved ${usd(approved)}.`,
      "Complete them under Loan check requests, or increase or decrease the loan.",
      { row: loan.row.number },
    ),
  );
}

function isPartialOf(partial: Row, final: Row): boolean {
  const office = [...LOAN_KEY.filter((one) => one !== loanNumber), customerNumber];
  return final.peek(APPLICATION.partial) === partial.get(loanNumber) && final.key(office) === partial.key(office);
}

function* pairFaults(row: Row, other: Row): Iterable<InputError> {
  const date = other.get(DECIDED.date);
  if (date !== row.get(DECIDED.date))
    yield row.error(
      DECIDED.date,
      `Loan ${loanName(other)} was approved on ${formatDate(date)}.`,
      "A partial and a final loan take the same date (2-FSFL 301 A).",
    );
  const cap = loanCap([row, other].some((one) => one.peek(APPLICATION.microloan) === "Yes")).value;
  if (row.get(DECIDED.amount).plus(other.get(DECIDED.amount)).gt(cap))
    yield row.error(DECIDED.amount, `With loan ${loanName(other)} it is over ${usd(cap)}.`, "Lower one of the two.");
}

/** For loans being approved, or changed in amount, that are half of a partial and final pair. */
export async function packageFaults(db: Db, approved: readonly Revision[]): Promise<InputError[]> {
  const records = await findRecords(db, loans, "producer", new Set(approved.map(({ row }) => row.get(customerNumber))));
  const latest = new Map(
    [...records.map((one) => asStored(loans, one)), ...approved].map((one) => [loanKey(one), one]),
  );
  const known = [...latest.values()];
  return approved.flatMap(({ row }) => {
    if (row.isFilled(APPLICATION.partial) && !known.some((other) => isPartialOf(other.row, row)))
      return row.error(APPLICATION.partial, "The borrower has no such loan in that year.", "Correct the number.");
    return known
      .filter((other) => other.row.isFilled(DECIDED.amount) && !ENDED.includes(other.status))
      .filter((other) => isPartialOf(other.row, row) || isPartialOf(row, other.row))
      .flatMap((other) => [...pairFaults(row, other.row)]);
  });
}
