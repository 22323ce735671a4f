import { customerNumber } from "../../../core/calculation/program.js";
import { type Column, optional } from "../../../core/tables/columns.js";
import { CORRECTION_COLUMNS, correctionActions, waitingCorrection } from "../../../core/tables/corrections.js";
import { countyCode, stateCode } from "../../../core/tables/places.js";
import type { Register, RegisterAction } from "../../../core/tables/register.js";
import type { Row } from "../../../core/tables/row.js";
import { earlyDate } from "../../../payments/dates.js";
import { nameOnFile } from "../../../payments/registers/eligibility.js";
import { isTransitional, programInterestRule } from "./causes.js";
import {
  AGE_BANDS,
  balanceDue,
  basisCode,
  daysOld,
  debtCause,
  debtOrigin,
  debtPrincipal,
  debtReference,
  debtRemarks,
  debtSource,
  debtUnit,
  debtYear,
  demandedOn,
  disbursedOn,
  entryAmount,
  entryDate,
  entryKind,
  entryReason,
  establishedOn,
  lateRate,
  offsetApprovedBy,
  offsetPlaces,
  overpaymentId,
  programCharges,
  programRate,
  receiptNumber,
  refundDue,
} from "./columns.js";
import { approveOffset, isReduction, isTyped, offsetApprovalFaults } from "./offsetting.js";

export const OUTSTANDING = ["Open", "Demanded"] as const;
const STATUSES = [...OUTSTANDING, "Paid", "Written off", "Withdrawn"] as const;
export type ReceivableStatus = (typeof STATUSES)[number];

const OFFICE = ["county", "state"] as const;

/** None names a status to go to: that follows from the balance. */
export const RECEIVABLE_ACTIONS = {
  demand: {
    label: "Issue demand letter",
    previewed: true,
    roles: OFFICE,
    from: ["Open"],
    inputs: [
      demandedOn,
      { ...programRate, label: "Program interest rate, where the cause bears it" },
      { ...lateRate, label: "Late interest rate, if not Treasury's" },
      optional(entryReason, { label: "Reason, if a rate is over 10%" }),
    ],
  },
  collect: {
    label: "Record collection",
    roles: OFFICE,
    from: OUTSTANDING,
    inputs: [entryDate, entryAmount, receiptNumber],
  },
  reverse: { label: "Reverse collection", roles: OFFICE, from: STATUSES, inputs: [receiptNumber, entryReason] },
  cost: { label: "Add cost", roles: OFFICE, from: ["Demanded"], inputs: [entryDate, entryAmount, entryReason] },
  "small-balance": { label: "Write off under $10", roles: OFFICE, from: OUTSTANDING },
  "write-off": { label: "Write off", roles: ["state"], from: OUTSTANDING, inputs: [entryReason], secondPerson: true },
  withdraw: {
    label: "Withdraw",
    roles: ["state"],
    from: [...OUTSTANDING, "Paid"],
    inputs: [entryReason],
    secondPerson: true,
  },
  refund: { label: "Record refund", roles: OFFICE, from: ["Paid", "Withdrawn"], inputs: [entryAmount, receiptNumber] },
  "reverse-entry": {
    label: "Reverse another entry",
    roles: OFFICE,
    from: STATUSES,
    inputs: [entryKind, entryAmount, entryReason],
    previewed: true,
  },
} as const satisfies Record<string, Omit<RegisterAction, "id">>;
export type ReceivableAction = keyof typeof RECEIVABLE_ACTIONS;

const APPROVAL = {
  roles: OFFICE,
  from: OUTSTANDING,
  secondPerson: true,
  secondTo: { id: "cost", ...RECEIVABLE_ACTIONS.cost },
  check: offsetApprovalFaults,
  apply: approveOffset,
  writes: [offsetApprovedBy, offsetPlaces],
} as const;

export const approveOffsetHere: RegisterAction = { ...APPROVAL, id: "approve-offset", label: "Approve offset" };
/** The counties that pay the producer each decide on it, under Changes between offices. */
export const askOthersToOffset: RegisterAction = {
  ...APPROVAL,
  id: "ask-offset",
  label: "Ask other offices to offset",
};

export function interestRuleOf(debt: Row): string | undefined {
  return programInterestRule(debt.get(debtOrigin), debt.get(debtCause), debt.get(establishedOn));
}

/** What the server worked out for a debt of its own is corrected at its cause. */
const TYPED_ENTRIES = [debtPrincipal, programCharges, establishedOn];

const CORRECTIONS = correctionActions({
  roles: OFFICE,
  statuses: STATUSES,
  entries: [demandedOn, programRate, lateRate, disbursedOn, ...TYPED_ENTRIES],
  addable: [programCharges, disbursedOn],
  *check(row, before) {
    for (const one of TYPED_ENTRIES)
      if (!isTyped(row) && !row.agrees(before, one))
        yield row.error(one, "It follows from a calculation.", "Correct the amount or record that caused the debt.");
    yield* earlyDate(row, demandedOn, "day it was established", row.get(establishedOn));
    yield* receivables.check?.(row) ?? [];
  },
});

const WHOSE: readonly Column[] = [stateCode, countyCode, customerNumber, nameOnFile, debtReference];
const AGES = AGE_BANDS.map(([, band]) => band);

export const receivables: Register = {
  id: "receivables",
  title: "Receivables",
  summary: "What producers owe. Overpayments arrive by themselves, and what is owed is offset from later payments.",
  family: "Debts",
  columns: [
    stateCode,
    countyCode,
    debtReference,
    customerNumber,
    debtOrigin,
    debtYear,
    debtUnit,
    debtCause,
    debtPrincipal,
    programCharges,
    establishedOn,
    disbursedOn,
    programRate,
    basisCode,
    debtRemarks,
  ],
  key: [stateCode, countyCode, debtReference],
  headline: [nameOnFile, debtCause, balanceDue, waitingCorrection],
  derived: [
    nameOnFile,
    balanceDue,
    refundDue,
    demandedOn,
    lateRate,
    debtSource,
    overpaymentId,
    daysOld,
    ...AGES,
    offsetApprovedBy,
    offsetPlaces,
    ...CORRECTION_COLUMNS,
  ],
  editors: OFFICE,
  producer: customerNumber,
  lifeCycle: {
    statuses: STATUSES,
    afterChange: { Open: "Open" },
    removable: ["Open"],
    actions: [
      ...Object.entries(RECEIVABLE_ACTIONS).map(([id, action]) => ({ id, ...action })),
      approveOffsetHere,
      askOthersToOffset,
      ...CORRECTIONS,
    ],
  },
  *check(row) {
    const [disbursed, rule] = [row.peek(disbursedOn), interestRuleOf(row)];
    if (rule && !disbursed) yield row.blank(disbursedOn);
    if (disbursed && disbursed > row.get(establishedOn))
      yield row.error(disbursedOn, "It is after the debt was established.", "Check both dates.");
    if (isTransitional(row.get(debtCause)) && !/^[1-9]\d*$/.test(row.peek(debtUnit) ?? ""))
      yield row.error(debtUnit, "A PFC amount belongs to one farm.", "Enter its number, without leading zeros.");
  },
  views: [
    {
      id: "outstanding",
      title: "Producers with outstanding receivables",
      statuses: OUTSTANDING,
      columns: [...WHOSE, debtOrigin, debtYear, debtUnit, basisCode, debtPrincipal, balanceDue],
      dated: establishedOn,
    },
    { id: "ageing", title: "Aging", statuses: OUTSTANDING, columns: [...WHOSE, daysOld, balanceDue, ...AGES] },
    { id: "to-demand", title: "Awaiting a demand letter", statuses: ["Open"], where: (row) => !isReduction(row) },
    {
      id: "to-approve",
      title: "Awaiting approval to offset",
      statuses: OUTSTANDING,
      where: (row) => isTyped(row) && !row.isFilled(offsetApprovedBy),
    },
    { id: "refunds", title: "Refunds due", where: (row) => row.isFilled(refundDue), columns: [...WHOSE, refundDue] },
  ],
  documents: [
    { id: "balance", title: "Balance", dated: true },
    { id: "demand-letter", title: "Demand letter" },
  ],
};
