// A loan's documents. Each figure has its working beside it, so that the sheet says as much as the PDF.
import { formatDate, type IsoDate } from "../../../core/values/dates.js";
import { formatPercent, total, type Decimal } from "../../../core/values/decimal.js";
import { placeName } from "../../../core/tables/places.js";
import { ownPlace } from "../../../core/tables/register.js";
import type { Row } from "../../../core/tables/row.js";
import { plural } from "../../../core/values/text.js";
import type { Letter } from "../../../payments/letters.js";
import { nameOnFile } from "../../../payments/registers/eligibility.js";
import { amount, day, text, withTotals, type Report, type ReportRow } from "../../../payments/reports.js";
import { DECIDED, PAYMENT, PLAN, SPLIT, transactionNumber, usd } from "./columns.js";
import { dailyInterest } from "./formulas.js";
import { eventOf, formulaInstallment, isRemittance, loanName, noteOf, paymentStatus } from "./note.js";
import { inquire, schedule, termOf, type Accrual, type Inquiry, type Note, type Posting } from "./replay.js";

export interface Transaction {
  readonly row: Row;
  readonly status: string;
}

const FACTS = [text("Item", 27), day("Date"), amount("Amount"), text("How it is worked out", 88)];

function fact(item: string, value: Decimal | undefined, working: string, date?: IsoDate): ReportRow {
  return [item, date ?? null, value?.toFixed(2) ?? null, working];
}

export function appliedTo(loan: Row, transactions: readonly Transaction[], date: IsoDate): Inquiry {
  const applied = transactions.filter(({ status }) => status === "Applied");
  return inquire(
    noteOf(loan),
    applied.map(({ row }) => eventOf(row)),
    date,
  );
}

function borrowerOf(row: Row): string {
  return `${row.peek(nameOnFile) ?? "Borrower"}, ${placeName(ownPlace(row))}`;
}

function accrualWorking({ rate }: Note, { principal, days, accrued, interest }: Accrual): string {
  const unpaid = interest.minus(accrued);
  const carried = unpaid.isZero() ? "" : `, plus ${usd(unpaid)} unpaid before`;
  return `${usd(principal)} × ${formatPercent(rate)} × ${plural(days, "day")} ÷ 365 = ${usd(accrued)}${carried}`;
}

function installmentWorking(loan: Row): string {
  return loan.isFilled(DECIDED.installment)
    ? `As recorded on the note; the formula gives ${usd(formulaInstallment(loan).value)}`
    : "Equal annual installments, by the annuity formula";
}

function payoffFacts(note: Note, now: Inquiry): ReportRow[] {
  const refund = now.refund.gt(0) ? [fact("Refund due", now.refund, "Paid beyond the payoff")] : [];
  if (now.payoff.isZero()) return [fact("Total to pay off", now.payoff, "The loan is settled", now.date), ...refund];
  const daily = dailyInterest(termOf(now.principal), termOf(note.rate)).value.toFixed(6);
  return [
    fact(
      "Outstanding principal",
      now.principal,
      `${usd(note.amount)} less ${usd(note.amount.minus(now.principal))} applied to principal`,
    ),
    fact("Outstanding interest", now.interest, `${accrualWorking(note, now)} (2-FSFL 463)`),
    fact("Total to pay off", now.payoff, `Principal and interest; each further day adds $${daily}`, now.date),
  ];
}

function inquiryFacts(loan: Row, note: Note, now: Inquiry): ReportRow[] {
  const { ahead, paid, installmentsPast, next, allDue, payoff } = now;
  if (payoff.isZero()) return payoffFacts(note, now);
  const against = `${usd(paid)} paid, against ${plural(installmentsPast, "installment")} of ${usd(note.installment)} past due date`;
  const whole = allDue ? "The whole balance is due" : undefined;
  const adjusted = ahead.isZero()
    ? ""
    : ahead.gt(0)
      ? `, less ${usd(ahead)} ahead`
      : `, plus ${usd(ahead.abs())} behind`;
  return [
    fact("Payment status", ahead.abs(), `${paymentStatus(ahead)}: ${whole ?? against}`),
    fact("Current amount due", now.amountDue, whole ?? "Installments due by this day, less payments (2-FSFL 463)"),
    ...(next
      ? [
          fact("Next installment", note.installment, installmentWorking(loan), next.date),
          fact(
            "Next installment total due",
            next.totalDue,
            next.clears ? "The whole balance on that day" : `The installment${adjusted}`,
            next.date,
          ),
        ]
      : []),
    ...payoffFacts(note, now),
  ];
}

function remittance(row: Row): string {
  const plan = row.isFilled(PLAN.debt) && `(${row.get(PLAN.debt).toLowerCase()})`;
  return [row.get(PAYMENT.type), row.peek(PAYMENT.number), plan].filter(Boolean).join(" ");
}

function postingWorking(note: Note, { event, before, toInterest, toPrincipal, excess }: Posting): string {
  if (event.amount.isNegative())
    return `Returned to the borrower${toPrincipal.isZero() ? "" : `; ${usd(toPrincipal.abs())} of it is owed again`}`;
  const beyond = excess.isZero() ? "" : `, ${usd(excess)} beyond the payoff`;
  return `${usd(toInterest)} to interest, ${usd(toPrincipal)} to principal${beyond}. Interest: ${accrualWorking(note, before)}`;
}

function historyFacts(note: Note, now: Inquiry, transactions: readonly Transaction[]): ReportRow[] {
  const lines = transactions.map(({ row, status }) => {
    const { number, date, amount: paid } = eventOf(row);
    const posting = now.postings.find(({ event }) => event.number === number);
    const working = posting
      ? postingWorking(note, posting)
      : `Not counted: ${status === "Applied" ? "it is after this statement's date" : status.toLowerCase()}`;
    return fact(`${number}. ${remittance(row)}`, paid, working, date);
  });
  return [
    fact("Loan creation", note.amount, "Interest runs from this day", note.closed),
    ...lines.sort((a, b) => String(a[1]).localeCompare(String(b[1]))),
  ];
}

function scheduleOf(loan: Row, note: Note, about: string): Letter {
  const report: Report = {
    title: `Schedule of loan ${loanName(loan)}`,
    note: `${about} ${installmentWorking(loan)}. Each is taken as paid on its day, and the last clears the loan.`,
    columns: [
      text("Installment", 12),
      day("Due date"),
      { header: "Days", width: 7, type: "count" },
      ...["Amount", "Interest", "Principal"].map(amount),
      { header: "Principal left", width: 14, type: "money" },
    ],
  };
  const rows = schedule(note).map(({ event, before, toInterest, toPrincipal, after }) => [
    String(event.number),
    event.date,
    String(before.days),
    ...[event.amount, toInterest, toPrincipal, after.principal].map((one) => one.toFixed(2)),
  ]);
  return { ...report, rows: withTotals(report, rows) };
}

export function loanStatement(id: string, loan: Row, transactions: readonly Transaction[], asOf: IsoDate): Letter {
  const closed = loan.peek(DECIDED.closed);
  const whose = borrowerOf(loan);
  if (!closed || (id !== "schedule" && asOf < closed)) {
    const why = closed ? `The loan was not closed until ${formatDate(closed)}` : "The loan has not been closed";
    return {
      title: `Loan ${loanName(loan)}`,
      note: `${whose}.`,
      columns: FACTS,
      rows: [fact("No balance", undefined, why)],
    };
  }
  const note = noteOf(loan);
  const about = `${whose}: ${usd(note.amount)} at ${formatPercent(note.rate)} over ${note.years} years.`;
  if (id === "schedule") return scheduleOf(loan, note, about);
  const now = appliedTo(loan, transactions, asOf);
  const held = transactions.flatMap(({ row, status }) => (status === "Held under plan" ? row.get(PAYMENT.amount) : []));
  const plan = held.length > 0 ? ` ${usd(total(held))} held under the bankruptcy plan is not yet applied.` : "";
  const history = historyFacts(note, now, transactions);
  return {
    title: `${id === "payoff" ? "Payoff of" : "Inquiry on"} loan ${loanName(loan)} as of ${formatDate(asOf)}`,
    note: about + plan,
    columns: FACTS,
    rows: id === "payoff" ? [...history, ...payoffFacts(note, now)] : [...inquiryFacts(loan, note, now), ...history],
  };
}

/** 2-FSFL 462 D. */
export function receipt({ row, status }: Transaction): Letter {
  const remitter = isRemittance(row) ? ` Remitter: ${row.peek(PAYMENT.remitter) ?? "the borrower"}.` : "";
  const shown = [PAYMENT.remitted, ...Object.values(SPLIT)].filter((one) => row.isFilled(one));
  return {
    title: `Receipt for loan ${loanName(row)}, transaction ${row.get(transactionNumber)}`,
    note: `${borrowerOf(row)}. ${status}.${remitter}`,
    columns: FACTS,
    rows: [
      fact(PAYMENT.amount.label, row.get(PAYMENT.amount), remittance(row), row.get(PAYMENT.date)),
      ...shown.map((one) => fact(one.label, row.get(one), one.help)),
    ],
  };
}
