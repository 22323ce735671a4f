// What follows from any change to a closed loan: it is replayed, and every record that comes out otherwise is revised.
import type { Column } from "../../../core/tables/columns.js";
import { APPROVE_CORRECTION, changesNoEntry } from "../../../core/tables/corrections.js";
import { Row } from "../../../core/tables/row.js";
import { pluck } from "../../../core/values/collections.js";
import { daysBetween, formatDate, type IsoDate } from "../../../core/values/dates.js";
import { Decimal } from "../../../core/values/decimal.js";
import { InputError } from "../../../core/values/problems.js";
import { nameOnFile } from "../../../payments/registers/eligibility.js";
import { rowOf } from "../../../server/ledger/records.js";
import type { Revision } from "../../../server/platform/register-hooks.js";
import type { RecordRow } from "../../../server/platform/schema.js";
import {
  DECIDED,
  entryWarning,
  LOAN_KEY,
  loanNumber,
  OPEN,
  PAYMENT,
  PLAN,
  REFUND,
  reversedOn,
  SPLIT,
  transactionNumber,
  usd,
  WRITE_DOWN,
} from "../rules/columns.js";
import { paymentFaults, repeatedRemittances } from "../rules/faults.js";
import { eventOf, isRemittance, isWriteDown, noteOf } from "../rules/note.js";
import { loans, loanTransactions } from "../rules/registers.js";
import { type Posting, refundDue, replay } from "../rules/replay.js";
import { type Outcome, refuse } from "./loan-records.js";

export const HELD = "Held under plan";
const LARGEST_WRITE_DOWN = new Decimal("24.99");
const DAYS_BEFORE_WARNING = 7;
/** What a balance rests on. */
const NOTE = [DECIDED.closed, DECIDED.rate, DECIDED.amount];

function postingsOf(loan: Revision, transactions: readonly Revision[], statuses = ["Applied"]): Posting[] {
  const counted = transactions.filter(({ status }) => statuses.includes(status));
  return replay(
    noteOf(loan.row),
    counted.map(({ row }) => eventOf(row)),
  );
}

function postingOf(postings: readonly Posting[], { row }: Revision): Posting | undefined {
  return postings.find(({ event }) => event.number === eventOf(row).number);
}

function owedAfter({ after }: Posting): Decimal {
  return after.principal.plus(after.interest);
}

function withSplit(transaction: Revision, posting: Posting | undefined): Revision {
  const row = new Row(transaction.row.number, transaction.row);
  row.set(SPLIT.interest, posting?.toInterest);
  row.set(SPLIT.principal, posting?.toPrincipal);
  row.set(SPLIT.excess, posting?.excess.gt(0) ? posting.excess : undefined);
  row.set(SPLIT.balance, posting && owedAfter(posting));
  const same = Object.values(SPLIT).every((one) => row.agrees(transaction.row, one));
  return { ...transaction, row, action: transaction.action || (same ? "" : "Replayed") };
}

/** The revisions that bring a loan and all its transactions into line with a replay. */
export function replayed(loan: Revision, stored: readonly Revision[]): Outcome {
  const bankrupt = loan.row.isFilled(DECIDED.bankruptcy);
  const transactions = stored.map((one) =>
    one.status === HELD && !isUnderPlan(loan, one.row)
      ? { ...one, status: "Applied", action: "Applied from the bankruptcy plan" }
      : one,
  );
  for (const { row, before } of transactions) if (!before) row.set(nameOnFile, loan.row.peek(nameOnFile));
  const postings = postingsOf(loan, transactions);
  const last = postings.at(-1);
  const settled = last !== undefined && owedAfter(last).isZero();
  const open = loan.row.isFilled(DECIDED.liquidation) ? "In liquidation" : "Active";
  const status = bankrupt ? "In bankruptcy" : settled ? "Settled" : open;
  const revisions = [
    { ...loan, status, action: loan.action || (status === loan.status ? "" : settled ? "Settled" : "Reopened") },
    ...transactions.map((one) => withSplit(one, postingOf(postings, one))),
  ];
  return { revisions: revisions.filter(({ action }) => action), faults: [] };
}

export function* notFuture(row: Row, column: Column<IsoDate>, today: IsoDate): Iterable<InputError> {
  const date = row.peek(column);
  if (date && date > today)
    yield row.error(column, `${formatDate(date)} is in the future.`, "Enter the day on which it happened.");
}

function isUnderPlan(loan: Revision, payment: Row): boolean {
  const effective = loan.row.peek(DECIDED.bankruptcy);
  return effective !== undefined && payment.get(PAYMENT.date) >= effective;
}

function* planFaults(loan: Revision, row: Row): Iterable<InputError> {
  const stated = Object.values<Column>(PLAN).find((one) => row.isFilled(one));
  if (isUnderPlan(loan, row)) {
    if (!row.isFilled(PLAN.debt))
      yield row.error(PLAN.debt, "The loan is in bankruptcy.", "Choose Secured or Unsecured.");
  } else if (stated)
    yield row.error(
      stated,
      "No bankruptcy plan was in effect on the payment date.",
      "Check the date, or enter it in Loan transactions with the plan's cells blank.",
    );
}

function* entryFaults(loan: Revision, { row, before }: Revision, today: IsoDate): Iterable<InputError> {
  const closed = loan.row.peek(DECIDED.closed);
  if (!before && !OPEN.includes(loan.status))
    yield row.error(loanNumber, `The loan is ${loan.status}.`, "Payments are for a closed loan that has a balance.");
  if (!before) yield* planFaults(loan, row);
  if (!isRemittance(row))
    yield row.error(
      PAYMENT.type,
      "A write-down or refund cannot be typed or reapplied here.",
      "Select the loan, and choose Write down small balance or Record refund.",
    );
  if (closed && row.get(PAYMENT.date) < closed)
    yield row.error(
      PAYMENT.date,
      `It is before the loan closed, on ${formatDate(closed)}.`,
      "Check the payment's date. If the closing date is the wrong one, correct it on the loan first.",
    );
  yield* notFuture(row, PAYMENT.date, today);
}

function entered(loan: Revision, payment: Revision, today: IsoDate): Revision {
  const days = daysBetween(payment.row.get(PAYMENT.date), today);
  if (payment.action !== APPROVE_CORRECTION)
    payment.row.set(entryWarning, days > DAYS_BEFORE_WARNING ? `Entered ${days} days after its date` : undefined);
  return { ...payment, status: isUnderPlan(loan, payment.row) ? HELD : "Applied" };
}

/** A write-down rests on the balance that it found, so it falls with any change to the payments. */
function withoutWriteDown(transaction: Revision, today: IsoDate): Revision {
  if (transaction.status !== "Applied" || !isWriteDown(transaction.row)) return transaction;
  transaction.row.set(reversedOn, today);
  transaction.row.set(DECIDED.reason, "The payments before it changed");
  return { ...transaction, status: "Reversed", action: "Reverse" };
}

/** Payments entered, corrected, reapplied, reversed or dishonored. */
export function transact(
  loan: Revision,
  asked: readonly Revision[],
  others: readonly Revision[],
  today: IsoDate,
): Outcome {
  if (asked.every(({ action }) => changesNoEntry(action))) return { revisions: asked, faults: [] };
  const isPayment = ({ status }: Revision): boolean => status === "Applied" || status === HELD;
  const faults = asked.filter(isPayment).flatMap((one) => [...entryFaults(loan, one, today)]);
  if (faults.length > 0) return refuse(...faults);
  const own = asked.map((one) => (isPayment(one) ? entered(loan, one, today) : one));
  const all = [...others.map((one) => withoutWriteDown(one, today)), ...own];
  // Saving a sheet applies the register's own rule against repeats; an action does not.
  const byAction = loan.action !== "" || own.some(({ before }) => before);
  const repeats = byAction ? [...repeatedRemittances(pluck(all, "row"))] : [];
  if (repeats.length > 0) return refuse(...repeats);
  const postings = postingsOf(loan, all, ["Applied", HELD]);
  const tooLarge = own.flatMap((one) => {
    const posting = one.before ? undefined : postingOf(postings, one);
    if (!posting?.excess.gt(0)) return [];
    return one.row.error(
      PAYMENT.amount,
      `It is more than the payoff on that day, ${usd(posting.before.payoff)}.`,
      `Enter the payoff, and put the whole sum under ${PAYMENT.remitted.label}.`,
    );
  });
  return tooLarge.length > 0 ? refuse(...tooLarge) : replayed(loan, all);
}

/** The loan's next transaction, with any payment details that an action has put in the loan's row. */
function nextTransaction(loan: Revision, stored: readonly Revision[]): Revision {
  const row = new Row(loan.row.number);
  for (const column of [...LOAN_KEY, ...Object.values<Column>(PAYMENT), ...Object.values<Column>(PLAN)])
    row.set(column, loan.row.peek(column));
  const taken = stored.map((one) => eventOf(one.row).number);
  row.set(transactionNumber, String(Math.max(0, ...taken) + 1));
  return { register: loanTransactions, row, place: loan.place, status: "Applied", action: "Entered" };
}

export function pay(loan: Revision, stored: readonly Revision[], today: IsoDate): Outcome {
  const payment = nextTransaction(loan, stored);
  const faults = [...paymentFaults(payment.row)];
  return faults.length > 0 ? refuse(...faults) : transact(loan, [payment], stored, today);
}

/** Records that all that was paid beyond the payoff has been returned. */
export function refund(loan: Revision, stored: readonly Revision[], today: IsoDate): Outcome {
  const [postings, entry] = [postingsOf(loan, stored), nextTransaction(loan, stored)];
  const [last, due] = [postings.at(-1)?.event.date, refundDue(postings)];
  if (!last || due.isZero())
    return refuse(
      new InputError("No refund is due.", "The report Refunds due lists the loans that have one.", {
        row: loan.row.number,
      }),
    );
  const faults = [...notFuture(entry.row, PAYMENT.date, today)];
  if (entry.row.get(PAYMENT.date) < last)
    faults.push(
      entry.row.error(
        PAYMENT.date,
        `It is before the last transaction, of ${formatDate(last)}.`,
        "Enter that day or a later one.",
      ),
    );
  entry.row.set(PAYMENT.type, REFUND);
  entry.row.set(PAYMENT.amount, due);
  return faults.length > 0 ? refuse(...faults) : replayed(loan, [...stored, entry]);
}

/** 2-FSFL 554: dated as the last payment, so that no further interest counts. */
export function writeDown(loan: Revision, stored: readonly Revision[]): Outcome {
  const last = postingsOf(loan, stored).at(-1);
  if (!last || owedAfter(last).gt(LARGEST_WRITE_DOWN)) {
    const found = last ? `The last payment left ${usd(owedAfter(last))}.` : "No payment has been made.";
    const remedy = `Only ${usd(LARGEST_WRITE_DOWN)} or less, after the final payment, may be written down.`;
    return refuse(new InputError(found, remedy, { row: loan.row.number }));
  }
  const entry = nextTransaction(loan, stored);
  entry.row.set(PAYMENT.type, WRITE_DOWN);
  entry.row.set(PAYMENT.date, last.event.date);
  entry.row.set(PAYMENT.amount, owedAfter(last));
  return replayed(loan, [...stored, entry]);
}

/** A closed loan whose entries are corrected is replayed from its closing. */
export function corrected(loan: Revision, stored: readonly Revision[], today: IsoDate): Outcome {
  const closed = loan.row.peek(DECIDED.closed);
  if (!closed) return { revisions: [loan], faults: [] };
  const early = stored.find(({ row }) => !row.isFilled(reversedOn) && row.get(PAYMENT.date) < closed);
  if (early)
    return refuse(
      loan.row.error(
        DECIDED.closed,
        `The loan has a payment of ${formatDate(early.row.get(PAYMENT.date))}, before that day.`,
        "Check the date, or reverse that payment first.",
      ),
    );
  const isSame = loan.row.key(NOTE) === rowOf(loans, loan.before as RecordRow).key(NOTE);
  return replayed(loan, isSame ? stored : stored.map((one) => withoutWriteDown(one, today)));
}
