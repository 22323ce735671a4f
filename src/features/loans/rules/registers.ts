import { customerNumber } from "../../../core/calculation/program.js";
import { type Column, optional } from "../../../core/tables/columns.js";
import {
  CORRECTION_COLUMNS,
  correctionActions,
  dropCorrection,
  waitingCorrection,
} from "../../../core/tables/corrections.js";
import type { Register } from "../../../core/tables/register.js";
import type { Row } from "../../../core/tables/row.js";
import type { IsoDate } from "../../../core/values/dates.js";
import type { InputError } from "../../../core/values/problems.js";
import { nameOnFile } from "../../../payments/registers/eligibility.js";
import { checkRequests } from "./check-requests.js";
import {
  APPLICATION,
  BALANCE_COLUMNS,
  DECIDED,
  entryWarning,
  FAMILY,
  LOAN_KEY,
  OPEN,
  PAYMENT,
  PLAN,
  reversedOn,
  SPLIT,
  transactionNumber,
} from "./columns.js";
import { applicationFaults, isManual, paymentFaults, repeatedRemittances } from "./faults.js";
import { LOAN_LIFE_CYCLE, OFFICE } from "./life-cycle.js";
import { isRemittance } from "./note.js";

const WHOSE = [...LOAN_KEY, customerNumber, nameOnFile];

function optionals(...columns: Column[]): Column[] {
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
  headline: [nameOnFile, APPLICATION.facility, BALANCE_COLUMNS.status, waitingCorrection],
  derived: [
    nameOnFile,
    ...optionals(...Object.values(BALANCE_COLUMNS), ...Object.values(DECIDED)),
    ...CORRECTION_COLUMNS,
  ],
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
      statuses: ["Obligated", "Check processed"],
      where: (row) => !isManual(row),
      columns: [...WHOSE, DECIDED.date, DECIDED.amount, DECIDED.disbursed],
    },
    {
      id: "reminders",
      title: "Payment reminders",
      statuses: ["Active"],
      columns: [...WHOSE, BALANCE_COLUMNS.status, BALANCE_COLUMNS.nextDate, BALANCE_COLUMNS.nextTotal],
      dated: BALANCE_COLUMNS.nextDate,
    },
    {
      id: "behind",
      title: "Loans behind",
      statuses: OPEN,
      where: (row) => row.peek(BALANCE_COLUMNS.status)?.endsWith("Behind") ?? false,
      columns: [...WHOSE, BALANCE_COLUMNS.status, BALANCE_COLUMNS.payoff],
    },
    {
      id: "refunds",
      title: "Refunds due",
      statuses: ["Settled"],
      where: (row) => row.isFilled(BALANCE_COLUMNS.refund),
      columns: [...WHOSE, BALANCE_COLUMNS.refund],
    },
    {
      id: "financing-statements",
      title: "Financing statements",
      statuses: OPEN,
      columns: [...WHOSE, DECIDED.financingStatement, DECIDED.mortgage, BALANCE_COLUMNS.principal],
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

function markReversed(row: Row, _: string, today: IsoDate): void {
  row.set(reversedOn, today);
  dropCorrection(row);
}

const STANDING = ["Applied", "Held under plan"];
const OPTIONAL_ENTRIES = [PAYMENT.number, PAYMENT.remitter, PAYMENT.remitted, PAYMENT.deposit];

const CORRECTIONS = correctionActions({
  roles: OFFICE,
  statuses: STANDING,
  entries: [PAYMENT.date, PAYMENT.amount, PAYMENT.type, ...OPTIONAL_ENTRIES, ...Object.values(PLAN)],
  addable: [...OPTIONAL_ENTRIES, ...Object.values(PLAN)],
  clearable: OPTIONAL_ENTRIES,
  *check(row, before) {
    if (![row, before].every(isRemittance))
      yield row.error(
        PAYMENT.type,
        "A write-down or refund follows from the balance.",
        "Reverse it, and record it again.",
      );
    yield* paymentFaults(row);
  },
});

/** 2-FSFL 462 and 500 to 502. Nothing is removed: a mistake is corrected or reversed. */
export const loanTransactions: Register = {
  id: "loan-transactions",
  title: "Loan transactions",
  summary: "Payments, refunds and write-downs. Correcting or reversing one applies the loan's later payments afresh.",
  family: FAMILY,
  columns: [...LOAN_KEY, transactionNumber, ...Object.values(PAYMENT), ...optionals(...Object.values(PLAN))],
  key: [...LOAN_KEY, transactionNumber],
  headline: [nameOnFile, PAYMENT.date, PAYMENT.type, PAYMENT.number, PAYMENT.amount, waitingCorrection],
  derived: [
    nameOnFile,
    ...optionals(...Object.values(SPLIT), reversedOn, DECIDED.reason, entryWarning),
    ...CORRECTION_COLUMNS,
  ],
  editors: OFFICE,
  check: paymentFaults,
  together: { by: LOAN_KEY, check: repeatedRemittances },
  documents: [{ id: "receipt", title: "Receipt" }],
  views: [
    {
      id: "plan-payments",
      title: "Bankruptcy plan payments",
      statuses: ["Held under plan", "Applied"],
      where: (row) => row.isFilled(PLAN.debt),
      columns: [...LOAN_KEY, transactionNumber, PLAN.debt, PLAN.due, PAYMENT.date, PAYMENT.amount],
      dated: PAYMENT.date,
    },
  ],
  lifeCycle: {
    statuses: ["Applied", "Held under plan", "Reversed", "Dishonored"],
    afterChange: {},
    removable: [],
    actions: [
      {
        id: "reverse",
        label: "Reverse",
        roles: OFFICE,
        from: STANDING,
        previewed: true,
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
        previewed: true,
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
        from: STANDING,
        previewed: true,
        to: "Dishonored",
        inputs: [DECIDED.reason],
        apply: markReversed,
        *check(row: Row): Iterable<InputError> {
          if (!isRemittance(row) || ["Cash", "Wire"].includes(row.get(PAYMENT.type)))
            yield row.error(
              PAYMENT.type,
              "It is not a check or money order.",
              "Only those can be dishonored, so choose Reverse instead.",
            );
        },
      },
      ...CORRECTIONS,
    ],
  },
};

export const LOAN_REGISTERS: readonly Register[] = [loans, checkRequests, loanTransactions];
