import { optional, type Column } from "../../core/columns.js";
import type { IsoDate } from "../../core/dates.js";
import type { InputError } from "../../core/problems.js";
import { customerNumber } from "../../core/program.js";
import type { Register } from "../../core/register.js";
import type { Row } from "../../core/row.js";
import { nameOnFile } from "../registers/eligibility.js";
import { applicationFaults, isManual, paymentFaults, repeatedRemittances } from "./checks.js";
import {
  APPLICATION,
  CHECK,
  DECIDED,
  entryWarning,
  FAMILY,
  LOAN_KEY,
  PAYMENT,
  reversedOn,
  SPLIT,
  STANDING,
  transactionNumber,
} from "./columns.js";
import { LOAN_LIFE_CYCLE, OFFICE, OPEN } from "./life-cycle.js";
import { isWriteDown } from "./note.js";

const WHOSE = [...LOAN_KEY, customerNumber, nameOnFile];

function derived(...columns: Column[]): Column[] {
  return columns.map((one) => optional(one));
}

/** 2-FSFL and Notice FSFL-9. */
export const loans: Register = {
  id: "loans",
  title: "Storage facility loans",
  summary: "Enter an application in a sheet. Once it is saved, select it to approve, close and service it.",
  family: FAMILY,
  columns: [...LOAN_KEY, customerNumber, ...Object.values(APPLICATION)],
  key: LOAN_KEY,
  headline: [nameOnFile, APPLICATION.facility, STANDING.status],
  derived: [nameOnFile, ...derived(...Object.values(STANDING), ...Object.values(DECIDED))],
  editors: OFFICE,
  producer: customerNumber,
  lifeCycle: LOAN_LIFE_CYCLE,
  check: applicationFaults,
  documents: [
    { id: "inquiry", title: "Inquiry", dated: true },
    { id: "payoff", title: "Payoff", dated: true },
    { id: "schedule", title: "Schedule" },
  ],
  views: [
    {
      id: "applications",
      title: "Applications",
      statuses: ["Requested", "Awaiting committee", "Approved"],
      columns: [...WHOSE, APPLICATION.received, APPLICATION.requested, DECIDED.credit, DECIDED.date],
      dated: APPLICATION.received,
    },
    {
      id: "undisbursed",
      title: "Undisbursed obligations",
      statuses: ["Obligated"],
      where: (row) => !isManual(row),
      columns: [...WHOSE, DECIDED.date, DECIDED.amount],
    },
    {
      id: "reminders",
      title: "Payment reminders",
      statuses: ["Active"],
      columns: [...WHOSE, STANDING.status, STANDING.nextDate, STANDING.nextTotal],
      dated: STANDING.nextDate,
    },
    {
      id: "behind",
      title: "Loans behind",
      statuses: OPEN,
      where: (row) => row.peek(STANDING.status)?.endsWith("Behind") ?? false,
      columns: [...WHOSE, STANDING.status, STANDING.payoff],
    },
    {
      id: "financing-statements",
      title: "Financing statements",
      statuses: OPEN,
      columns: [...WHOSE, DECIDED.financingStatement, DECIDED.mortgage, STANDING.principal],
      dated: DECIDED.financingStatement,
    },
    {
      id: "manual",
      title: "Manual loan register",
      where: (row) => isManual(row) || row.isFilled(APPLICATION.manualNumber),
      columns: [...WHOSE, APPLICATION.manualNumber, APPLICATION.manualDate, DECIDED.amount],
    },
  ],
};

/** 2-FSFL 400. */
export const checkRequests: Register = {
  id: "loan-check-requests",
  title: "Loan check requests",
  summary: "The checks that disburse an obligated loan. Once they total its approved amount, request them on the loan.",
  family: FAMILY,
  columns: [...LOAN_KEY, ...Object.values(CHECK)],
  key: [...LOAN_KEY, CHECK.number],
  headline: [CHECK.amount, CHECK.payee],
  editors: OFFICE,
  lifeCycle: {
    statuses: ["Draft", "Requested", "Cancelled"],
    afterChange: { Draft: "Draft" },
    removable: ["Draft"],
    actions: [],
  },
  together: {
    by: LOAN_KEY,
    check(rows) {
      const own = rows.filter((row) => !row.isFilled(CHECK.payee));
      return (own.length > 1 ? own : []).map((row) =>
        row.error(CHECK.payee, "Only one check may go to the borrower.", "Name a payee, or combine the checks."),
      );
    },
  },
};

function markReversed(row: Row, _: string, today: IsoDate): void {
  row.set(reversedOn, today);
}

/** 2-FSFL 462 and 500 to 502. Nothing is changed or removed: a mistake is reversed. */
export const loanTransactions: Register = {
  id: "loan-transactions",
  title: "Loan transactions",
  summary: "Payments and write-downs. Reversing or redating one applies the loan's later payments afresh.",
  family: FAMILY,
  columns: [...LOAN_KEY, transactionNumber, ...Object.values(PAYMENT)],
  key: [...LOAN_KEY, transactionNumber],
  headline: [PAYMENT.date, PAYMENT.type, PAYMENT.amount],
  derived: derived(...Object.values(SPLIT), reversedOn, DECIDED.reason, entryWarning),
  editors: OFFICE,
  check: paymentFaults,
  together: { by: LOAN_KEY, check: repeatedRemittances },
  documents: [{ id: "receipt", title: "Receipt" }],
  lifeCycle: {
    statuses: ["Applied", "Held under plan", "Reversed", "Dishonored"],
    afterChange: {},
    removable: [],
    actions: [
      {
        id: "reverse",
        label: "Reverse",
        roles: OFFICE,
        from: ["Applied", "Held under plan"],
        to: "Reversed",
        inputs: [DECIDED.reason],
        apply: markReversed,
      },
      {
        id: "reapply",
        label: "Reapply",
        roles: OFFICE,
        from: ["Reversed"],
        to: "Applied",
        inputs: [PAYMENT.date, { ...PAYMENT.deposit, need: "input" }],
        apply(row: Row): void {
          row.set(reversedOn, undefined);
          row.set(DECIDED.reason, undefined);
        },
      },
      {
        id: "dishonor",
        label: "Record dishonored check",
        roles: OFFICE,
        from: ["Applied", "Held under plan"],
        to: "Dishonored",
        apply: markReversed,
        *check(row: Row): Iterable<InputError> {
          if (isWriteDown(row) || ["Cash", "Wire"].includes(row.get(PAYMENT.type)))
            yield row.error(PAYMENT.type, "It is not a check or money order.", "Reverse it instead.");
        },
      },
    ],
  },
};

export const LOAN_REGISTERS: readonly Register[] = [loans, checkRequests, loanTransactions];
