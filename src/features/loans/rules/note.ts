// Reads the replay's inputs from records.
import type { Row } from "../../../core/tables/row.js";
import type { Term } from "../../../core/tables/term.js";
import type { Decimal } from "../../../core/values/decimal.js";
import {
  APPLICATION,
  DECIDED,
  loanNumber,
  loanYear,
  PAYMENT,
  REFUND,
  transactionNumber,
  usd,
  WRITE_DOWN,
} from "./columns.js";
import { installment } from "./formulas.js";
import { anniversary, type LoanEvent, type Note } from "./replay.js";

export function loanName(row: Row): string {
  return `${row.get(loanYear)}/${row.get(loanNumber)}`;
}

export function formulaInstallment(loan: Row): Term {
  return installment(loan.term(DECIDED.amount), loan.term(DECIDED.rate), loan.term(APPLICATION.term));
}

/** Of a closed loan. */
export function noteOf(loan: Row): Note {
  const closed = loan.get(DECIDED.closed);
  return {
    amount: loan.get(DECIDED.amount),
    rate: loan.get(DECIDED.rate),
    years: loan.get(APPLICATION.term).toNumber(),
    closed,
    firstDue: loan.peek(DECIDED.firstDue) ?? anniversary(closed, 1),
    installment: loan.peek(DECIDED.installment) ?? formulaInstallment(loan).value,
    accelerated: loan.peek(DECIDED.liquidation),
  };
}

export function isWriteDown(transaction: Row): boolean {
  return transaction.peek(PAYMENT.type) === WRITE_DOWN;
}

function isRefund(transaction: Row): boolean {
  return transaction.peek(PAYMENT.type) === REFUND;
}

/** Money that came in. */
export function isRemittance(transaction: Row): boolean {
  return !isWriteDown(transaction) && !isRefund(transaction);
}

export function eventOf(transaction: Row): LoanEvent {
  return {
    number: Number(transaction.get(transactionNumber)),
    date: transaction.get(PAYMENT.date),
    amount: transaction.get(PAYMENT.amount).times(isRefund(transaction) ? -1 : 1),
    writeDown: isWriteDown(transaction),
  };
}

export function paymentStatus(ahead: Decimal): string {
  return ahead.isZero() ? "Current" : `${usd(ahead.abs())} ${ahead.gt(0) ? "Ahead" : "Behind"}`;
}
