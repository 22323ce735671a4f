import { customerNumber } from "../../../core/calculation/program.js";
import { type Column, optional } from "../../../core/tables/columns.js";
import { CORRECTION_COLUMNS, correctionActions, waitingCorrection } from "../../../core/tables/corrections.js";
import { countyCode, stateCode } from "../../../core/tables/places.js";
import type { Register, RegisterAction } from "../../../core/tables/register.js";
import type { Row } from "../../../core/tables/row.js";
import type { InputError } from "../../../core/values/problems.js";
import { earlyDate } from "../../../payments/dates.js";
import { nameOnFile } from "../../../payments/registers/eligibility.js";
import { basisCodeFor, isTransitional, programInterestRule } from "./causes.js";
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
  mailedOn,
  noticeFrom,
  offsetApprovedBy,
  offsetPlaces,
  overpaymentId,
  programCharges,
  programRate,
  receiptNumber,
  refundDue,
  wholeRemittance,
} from "./columns.js";
import { approveOffset, getsNoLetter, isTyped, offsetApprovalFaults } from "./offsetting.js";

export const OUTSTANDING = ["Open", "Demanded"] as const;
const CLOSED = ["Paid", "Written off", "Withdrawn"] as const;
const STATUSES = [...OUTSTANDING, ...CLOSED] as const;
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
    // An offset may have paid it while the check was waiting to be entered.
    from: [...OUTSTANDING, "Paid"],
    inputs: [entryDate, entryAmount, receiptNumber, wholeRemittance],
  },
  reverse: {
    label: "Reverse collection",
    roles: OFFICE,
    from: STATUSES,
    inputs: [receiptNumber, entryReason],
    previewed: true,
  },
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
  refund: { label: "Record refund", roles: OFFICE, from: CLOSED, inputs: [entryAmount, receiptNumber] },
  "apply-refund": { label: "Apply refund to other debts", roles: OFFICE, from: CLOSED, previewed: true },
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
  inputs: [mailedOn],
  previewed: true,
  check: offsetApprovalFaults,
  apply: approveOffset,
  writes: [offsetApprovedBy, offsetPlaces, noticeFrom],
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
export const TYPED_ENTRIES: readonly Column[] = [
  debtPrincipal,
  programCharges,
  establishedOn,
  debtOrigin,
  debtYear,
  debtUnit,
];

/** The cause decides where a debt is offset, so that of a bill, a review, a loan or a PFC amount never changes. */
export function* causeFaults(row: Row, before: Row): Iterable<InputError> {
  const isTransition = [row, before].some((one) => isTransitional(one.get(debtCause)));
  if (!row.agrees(before, debtCause) && (isTransition || !(isTyped(before) || before.isFilled(overpaymentId))))
    yield row.error(
      debtCause,
      `The cause of this debt cannot be changed from ${before.get(debtCause)} to ${row.get(debtCause)}.`,
      "Keep the cause. If the debt is not owed, correct the record that made it, or have the State office withdraw it.",
    );
}

const CORRECTIONS = correctionActions({
  roles: OFFICE,
  statuses: STATUSES,
  entries: [demandedOn, programRate, lateRate, disbursedOn, debtCause, ...TYPED_ENTRIES],
  addable: [programRate, programCharges, disbursedOn, debtUnit],
  writes: [basisCode],
  follow: (row) => row.set(basisCode, basisCodeFor(row.get(debtCause), row.peek(basisCode))),
  *check(row, before) {
    for (const one of TYPED_ENTRIES)
      if (!isTyped(row) && !row.agrees(before, one))
        yield row.error(
          one,
          "It follows from a calculation, so it cannot be corrected here.",
          "Correct the payment or record that caused the debt, and the debt will follow.",
        );
    yield* causeFaults(row, before);
    yield* earlyDate(row, demandedOn, "day the debt was established", row.get(establishedOn));
    yield* receivables.check?.(row) ?? [];
    if (row.isFilled(demandedOn) && interestRuleOf(row) && !row.isFilled(programRate)) yield row.blank(programRate);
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
    noticeFrom,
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
      yield row.error(
        disbursedOn,
        "It is after the debt was established.",
        "A payment comes before the debt for it, so correct one of the two dates.",
      );
    if (isTransitional(row.get(debtCause)) && !/^[1-9]\d*$/.test(row.peek(debtUnit) ?? ""))
      yield row.error(debtUnit, "A PFC amount belongs to one farm.", "Enter the farm's number, without leading zeros.");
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
    { id: "to-demand", title: "Awaiting a demand letter", statuses: ["Open"], where: (row) => !getsNoLetter(row) },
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
