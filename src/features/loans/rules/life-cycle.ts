import { customerNumber } from "../../../core/calculation/program.js";
import { type Column, optional } from "../../../core/tables/columns.js";
import { CORRECTION_COLUMNS } from "../../../core/tables/corrections.js";
import { choice } from "../../../core/tables/kinds.js";
import type { LifeCycle, RegisterAction } from "../../../core/tables/register.js";
import type { Role } from "../../../core/values/users.js";
import { APPLICATION, DECIDED, NOTE_TERMS, OPEN, PAYMENT, PLAN, REMITTANCE_TYPES } from "./columns.js";
import { LOAN_CORRECTIONS } from "./corrections.js";
import { closingFaults, isManual, notBefore, plausibleRate, withinLimit } from "./faults.js";

export const OFFICE: readonly Role[] = ["county", "state"];

const REMITTANCE = Object.values({ ...PAYMENT, type: { ...PAYMENT.type, kind: choice(REMITTANCE_TYPES) } });

const cancel = {
  label: "Cancel disbursement",
  from: ["Check processed", "Disbursed"],
  to: "Cancelled",
  inputs: [DECIDED.reason],
};

/** By the name of its route's `action`. */
const ACTIONS = {
  "credit-decision": {
    label: "Record credit decision",
    from: ["Requested"],
    to: "Awaiting committee",
    inputs: [DECIDED.credit, DECIDED.creditDate],
    check: (row) => notBefore(row, DECIDED.creditDate, APPLICATION.received),
  },
  approve: {
    label: "Approve",
    from: ["Awaiting committee"],
    to: "Approved",
    awaited: true,
    secondPerson: true,
    inputs: [
      DECIDED.date,
      DECIDED.rate,
      optional(DECIDED.amount, { label: "Approved amount, if not as requested" }),
      optional(DECIDED.reason, { label: "Reason, if the rate is not the published one" }),
    ],
    apply: (row) => row.set(DECIDED.amount, row.peek(DECIDED.amount) ?? row.peek(APPLICATION.requested)),
    *check(row) {
      yield* notBefore(row, DECIDED.date, DECIDED.creditDate);
      yield* notBefore(row, APPLICATION.manualDate, DECIDED.date);
      yield* withinLimit(row, DECIDED.amount);
      yield* plausibleRate(row);
    },
  },
  disapprove: {
    label: "Disapprove",
    from: ["Awaiting committee"],
    to: "Disapproved",
    inputs: [DECIDED.date, DECIDED.reason],
    check: (row) => notBefore(row, DECIDED.date, DECIDED.creditDate),
  },
  reopen: {
    label: "Reopen on appeal",
    from: ["Disapproved"],
    to: "Awaiting committee",
    apply: (row) => row.set(DECIDED.reason, undefined),
  },
  obligate: { label: "Obligate", from: ["Approved"], to: "Obligated", awaited: true },
  "change-amount": {
    label: "Increase or decrease",
    from: ["Approved", "Obligated"],
    to: "Approved",
    secondPerson: true,
    inputs: [DECIDED.amount, optional(APPLICATION.netCost, { label: "Net cost, if changed" }), DECIDED.reason],
    // The request follows, or a lower net cost would leave the application over its limit.
    apply: (row) => row.set(APPLICATION.requested, row.peek(DECIDED.amount)),
    check: (row) => withinLimit(row, DECIDED.amount),
  },
  "request-checks": {
    label: "Request checks",
    from: ["Obligated"],
    to: "Check processed",
    inputs: [DECIDED.lienSearch],
    *check(row) {
      if (isManual(row))
        yield row.error(
          APPLICATION.manualDate,
          "The loan is already disbursed, by a manual check.",
          "Choose Record manual disbursement instead.",
        );
      yield* notBefore(row, DECIDED.lienSearch, DECIDED.date);
    },
  },
  // 2-FSFL 400 C: only the National Office corrects a request.
  "return-checks": {
    label: "Return checks to county",
    roles: ["national"],
    from: ["Check processed"],
    to: "Obligated",
    inputs: [DECIDED.reason],
    check: (row) =>
      row.isFilled(DECIDED.disbursed)
        ? [row.error(DECIDED.disbursed, "A check is already signed.", "Have the county cancel the disbursement.")]
        : [],
  },
  close: {
    label: "Close loan",
    from: ["Disbursed"],
    to: "Active",
    awaited: true,
    inputs: [DECIDED.closed, ...NOTE_TERMS],
    check: (row) => [...notBefore(row, DECIDED.closed, DECIDED.lienSearch), ...closingFaults(row)],
  },
  "record-manual": {
    label: "Record manual disbursement",
    from: ["Obligated"],
    to: "Active",
    inputs: [DECIDED.lienSearch, ...NOTE_TERMS],
    apply(row) {
      row.set(DECIDED.closed, row.peek(APPLICATION.manualDate));
      row.set(DECIDED.disbursed, row.peek(DECIDED.amount));
    },
    check: (row) =>
      isManual(row)
        ? closingFaults(row)
        : [row.error(APPLICATION.manualDate, "This is not a manual loan.", "Request its checks, then close it.")],
  },
  withdraw: {
    label: "Withdraw",
    from: ["Requested", "Awaiting committee", "Approved", "Obligated"],
    to: "Withdrawn",
    inputs: [DECIDED.reason],
  },
  "undo-withdrawal": {
    label: "Undo withdrawal",
    from: ["Withdrawn"],
    to: "Requested",
    apply(row) {
      for (const decided of [...Object.values<Column>(DECIDED), ...CORRECTION_COLUMNS]) row.set(decided, undefined);
    },
  },
  cancel,
  // The status that it returns to follows from the loan's checks.
  "undo-cancellation": {
    label: "Undo cancellation",
    from: ["Cancelled"],
    secondTo: { id: "cancel", roles: OFFICE, ...cancel },
    inputs: [DECIDED.reason],
    previewed: true,
  },
  pay: { label: "Record payment", from: ["Active", "In liquidation"], inputs: REMITTANCE },
  "plan-pay": {
    label: "Record plan payment",
    from: ["In bankruptcy"],
    inputs: [...Object.values(PLAN), ...REMITTANCE],
  },
  refund: {
    label: "Record refund",
    from: ["Settled"],
    inputs: [
      { ...PAYMENT.date, label: "Refund date", help: "The day the whole refund due was returned." },
      { ...PAYMENT.number, label: "Refund check number", help: "As on the check." },
    ],
  },
  "write-down": { label: "Write down small balance", from: ["Active"] },
  assume: {
    label: "Record assumption",
    from: ["Active"],
    inputs: [{ ...customerNumber, label: "New borrower's customer number" }, DECIDED.assumed],
    check: (row) => notBefore(row, DECIDED.assumed, DECIDED.closed),
  },
  liquidate: {
    label: "Liquidate",
    from: ["Active"],
    to: "In liquidation",
    inputs: [DECIDED.liquidation, DECIDED.reason],
    check: (row) => notBefore(row, DECIDED.liquidation, DECIDED.closed),
  },
  reinstate: {
    label: "Reinstate",
    from: ["In liquidation"],
    to: "Active",
    inputs: [DECIDED.reason],
    apply: (row) => row.set(DECIDED.liquidation, undefined),
  },
  bankruptcy: {
    label: "Create bankruptcy plan",
    from: ["Active", "In liquidation"],
    to: "In bankruptcy",
    inputs: [DECIDED.bankruptcy],
    apply: (row) => row.set(DECIDED.liquidation, undefined),
    check: (row) => notBefore(row, DECIDED.bankruptcy, DECIDED.closed),
  },
  "complete-bankruptcy": {
    label: "Complete bankruptcy process",
    roles: ["national"],
    from: ["In bankruptcy"],
    to: "Active",
    apply: (row) => row.set(DECIDED.bankruptcy, undefined),
  },
} satisfies Record<string, Omit<RegisterAction, "id" | "roles"> & Partial<RegisterAction>>;

export type LoanAction = keyof typeof ACTIONS;

/** The action that a line of history stands for. */
export function loanActionOf(label: string): LoanAction | undefined {
  return (Object.keys(ACTIONS) as LoanAction[]).find((id) => ACTIONS[id].label === label);
}

export const LOAN_LIFE_CYCLE: LifeCycle = {
  statuses: [
    "Requested",
    "Awaiting committee",
    "Approved",
    "Obligated",
    "Check processed",
    "Disbursed",
    ...OPEN,
    "Settled",
    "Disapproved",
    "Withdrawn",
    "Cancelled",
  ],
  afterChange: { Requested: "Requested", "Awaiting committee": "Requested" },
  removable: ["Requested"],
  actions: [...Object.entries(ACTIONS).map(([id, action]) => ({ id, roles: OFFICE, ...action })), ...LOAN_CORRECTIONS],
};
