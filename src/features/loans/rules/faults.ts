// What can be found wrong with a loan or a payment from its own row.
import type { Column } from "../../../core/tables/columns.js";
import type { Row } from "../../../core/tables/row.js";
import { formatDate, type IsoDate } from "../../../core/values/dates.js";
import { type Decimal, formatPercent } from "../../../core/values/decimal.js";
import type { InputError } from "../../../core/values/problems.js";
import { plainNumber } from "../../../core/values/text.js";
import { APPLICATION, DECIDED, loanNumber, PAYMENT, reversedOn, transactionNumber, usd } from "./columns.js";
import { loanLimit } from "./formulas.js";
import { isRemittance } from "./note.js";

const FIRST_MANUAL_NUMBER = "97000";

export function isManual(loan: Row): boolean {
  return loan.get(loanNumber) >= FIRST_MANUAL_NUMBER;
}

export function* notBefore(row: Row, later: Column<IsoDate>, earlier: Column<IsoDate>): Iterable<InputError> {
  const [first, second] = [row.peek(earlier), row.peek(later)];
  if (first && second && second < first)
    yield row.error(
      later,
      `It is before the ${earlier.label.toLowerCase()}, ${formatDate(first)}.`,
      "Enter that day or a later one. If the other date is the wrong one, correct it first.",
    );
}

export function limitOf(loan: Row): Decimal {
  return loanLimit(loan.term(APPLICATION.netCost), loan.peek(APPLICATION.microloan) === "Yes").value;
}

export function* withinLimit(loan: Row, amount: Column<Decimal>): Iterable<InputError> {
  const [limit, kind] = [limitOf(loan), loan.peek(APPLICATION.microloan) === "Yes" ? "microloan" : "loan"];
  if (loan.get(amount).gt(limit))
    yield loan.error(
      amount,
      `${usd(loan.get(amount))} is over the limit of ${usd(limit)} for a ${kind} on a net cost of ${usd(loan.get(APPLICATION.netCost))}.`,
      "Lower the amount, or correct the net cost.",
    );
}

/** Catches a rate typed as a fraction, which would otherwise be taken for a hundredth of itself. */
export function* plausibleRate(loan: Row): Iterable<InputError> {
  const rate = loan.get(DECIDED.rate);
  if (rate.lt("0.001") || rate.gt("0.25"))
    yield loan.error(DECIDED.rate, `${formatPercent(rate)} is not between 0.1% and 25%.`, "Type 3.25 for 3.25%.");
}

export function* applicationFaults(loan: Row): Iterable<InputError> {
  const { requested, manualDate, manualNumber, partial, received } = APPLICATION;
  yield* withinLimit(loan, requested);
  yield* notBefore(loan, manualDate, received);
  if (isManual(loan) && !loan.isFilled(manualDate))
    yield loan.error(
      manualDate,
      "A number from 97000 is only for a loan that was disbursed manually (Notice FSFL-9 3 C).",
      `Enter the date of its check, or give it a new number and put this one under ${manualNumber.label}.`,
    );
  if (!isManual(loan) && loan.isFilled(manualDate))
    yield loan.error(manualDate, "A manual loan is numbered from 97000.", "Correct the number, or clear this date.");
  if (loan.isFilled(manualNumber) && (isManual(loan) || loan.get(manualNumber) < FIRST_MANUAL_NUMBER))
    yield loan.error(
      manualNumber,
      "It is for a new loan that once had a number from 97000.",
      "Enter that former number here and give the loan a number below 97000, or clear this cell.",
    );
  if (loan.peek(partial) === loan.get(loanNumber))
    yield loan.error(partial, "It is this loan's own number.", "Enter the partial loan's number, or clear it.");
}

export function* closingFaults(loan: Row): Iterable<InputError> {
  yield* notBefore(loan, DECIDED.closed, DECIDED.date);
  yield* notBefore(loan, DECIDED.firstDue, DECIDED.closed);
}

/** 2-FSFL 462 C. */
export function* paymentFaults(payment: Row): Iterable<InputError> {
  const { type, number, remitted, amount } = PAYMENT;
  const cash = payment.get(type) === "Cash";
  if (cash && payment.isFilled(number)) yield payment.error(number, "Cash has no number.", "Leave it blank.");
  if (!cash && isRemittance(payment) && !payment.isFilled(number)) yield payment.blank(number);
  if (payment.peek(remitted)?.lt(payment.get(amount)))
    yield payment.error(remitted, "It is less than the payment.", "Enter the whole remittance, or leave it blank.");
}

function sameRemittance(one: Row, other: Row): boolean {
  const plain = (row: Row, column: Column<string>): string => plainNumber(row.text(column));
  const same = (column: Column<string>): boolean => plain(one, column) === plain(other, column);
  const sameAmount = one.agrees(other, PAYMENT.amount);
  return one.isFilled(PAYMENT.number)
    ? other.isFilled(PAYMENT.number) && same(PAYMENT.number) && (sameAmount || same(PAYMENT.remitter))
    : one.agrees(other, PAYMENT.type) && sameAmount && one.agrees(other, PAYMENT.date);
}

/** Among one loan's transactions. Only rows that have a number, and so are being saved, are blamed. */
export function* repeatedRemittances(transactions: readonly Row[]): Iterable<InputError> {
  const standing = transactions.filter((row) => isRemittance(row) && !row.isFilled(reversedOn));
  for (const row of standing.filter(({ number }) => number !== undefined)) {
    const twin = standing.find((other) => (other.number ?? 0) < Number(row.number) && sameRemittance(row, other));
    if (twin)
      yield row.error(
        row.isFilled(PAYMENT.number) ? PAYMENT.number : PAYMENT.amount,
        `This remittance is already recorded, as transaction ${twin.get(transactionNumber)} of ${formatDate(twin.get(PAYMENT.date))}.`,
        "Leave it out, or reverse that transaction first.",
      );
  }
}
