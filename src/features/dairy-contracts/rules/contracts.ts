// The annual contract: MPP-Dairy's to 2018 (2-MPP 70, 71 and 79), and DMC's from 2019.
import { customerNumber, share } from "../../../core/calculation/program.js";
import { column, type Column, optional } from "../../../core/tables/columns.js";
import { freeText, money, yesNo } from "../../../core/tables/kinds.js";
import { programYear } from "../../../core/tables/places.js";
import type { RegisterAction } from "../../../core/tables/register.js";
import { Row } from "../../../core/tables/row.js";
import { type Decimal, formatPercent, total } from "../../../core/values/decimal.js";
import type { InputError } from "../../../core/values/problems.js";
import { nameOnFile } from "../../../payments/registers/eligibility.js";
import {
  coverage,
  feeWaived,
  fromPayments,
  level,
  lockedIn,
  mppCredit,
  tier2Level,
} from "../../../programs/dmc/columns.js";
import * as mpp from "../../../programs/mpp/calculation.js";
import { agreement, type Agreement, type Rows, signatureDate, STATUS } from "../../agreements/rules/agreement.js";
import { approveLate, lateReason } from "../../agreements/rules/periods.js";
import {
  FAMILY,
  halfSigned,
  historyPounds,
  operation,
  signatureType,
  SITE,
  supplementalMarketings,
  unsigned,
  yearFaults,
} from "./operations.js";

/** Which contract it is. An operation that is transferred has one at each place in that year. */
export const CONTRACT: readonly Column[] = [operation, programYear, ...SITE];

const ownLevel = optional(tier2Level);
export const ELECTION: readonly Column[] = [coverage, level, ownLevel];
const DMC_ONLY: readonly Column[] = [ownLevel, lockedIn, fromPayments, mppCredit];
const TERMS = [...ELECTION, lockedIn, fromPayments, feeWaived, mppCredit];

export const refusesPayment: Column<"Yes" | "No"> = optional(
  column(
    "refuses_payment",
    "Refuses payment",
    yesNo,
    "Enter Yes if this producer declines their share. It is then paid to no one.",
    { width: 10 },
  ),
);
export const reviewRequired: Column<string> = optional(
  column(
    "review_required",
    "Review required",
    freeText(300),
    "Why the contract is held. Correct the cause, and then choose Re-check.",
    { width: 40 },
  ),
);
export const periodsCovered: Column<string> = optional(
  column(
    "periods_covered",
    "Periods covered",
    freeText(1000),
    "The months or periods that the contract pays for, and why any others are left out.",
    { width: 24 },
  ),
);

function amount(name: string, label: string, help: string): Column<Decimal> {
  return optional(column(name, label, money(2), help, { width: 12 }));
}

export const billed: Column<Decimal> = amount("billed", "Contract billed", "The operation's fee and premiums.");
export const balanceDue: Column<Decimal> = amount("balance_due", "Contract balance", "What is unpaid of its bills.");
export const refundDue: Column<Decimal> = amount("refund_due", "Refund due", "What it has paid beyond its bills.");
export const sentToReceivables: Column<Decimal> = amount(
  "sent_to_receivables",
  "Sent to receivables",
  "What was unpaid on September 1.",
);

export function isMpp(contract: Row): boolean {
  return Number(contract.get(programYear)) <= mpp.MPP_YEARS[1];
}

export function reviewOf(rows: readonly Row[]): string | undefined {
  return rows.map((row) => row.peek(reviewRequired)).find(Boolean);
}

function* check(row: Row): Iterable<InputError> {
  yield* yearFaults(row, programYear);
  yield* halfSigned(row);
  if (!isMpp(row)) return;
  for (const one of DMC_ONLY)
    if ((row.peek(one) ?? "No") !== "No") yield row.error(one, "MPP-Dairy does not have it.", "Leave it blank.");
  const offered = [mpp.coverage, mpp.level];
  for (const { column: name, message, remedy } of Row.of(offered, row.toValues(offered)).problems)
    yield row.error(name === level.name ? level : coverage, message, remedy);
}

function* consistent([first, ...others]: Rows): Iterable<InputError> {
  for (const row of others)
    for (const one of TERMS.filter((term) => !row.agrees(first, term)))
      yield row.error(
        one,
        `It differs from producer ${first.get(customerNumber)}'s.`,
        "Make the contract's rows agree.",
      );
}

function* incomplete(rows: Rows): Iterable<InputError> {
  const sum = total(rows.map((row) => row.get(share)));
  if (!sum.eq(1)) yield rows[0].error(share, `The shares total ${formatPercent(sum)}.`, "Make them total 100%.");
  yield* unsigned(rows.filter((row) => row.get(share).gt(0)));
  const review = reviewOf(rows);
  if (review)
    yield rows[0].error(operation, `Review required: ${review}`, "Correct the cause, and then choose Re-check.");
}

/** 2-DMC 34. The server refuses it while the contract and the operation still disagree. */
export const recheck: RegisterAction = {
  id: "recheck",
  label: "Re-check",
  roles: ["county", "state"],
  from: [STATUS.initiated, STATUS.enrolled, STATUS.approved],
  apply: (row) => row.set(reviewRequired, undefined),
  writes: [reviewRequired, historyPounds, supplementalMarketings],
};

const WHO = [...CONTRACT, customerNumber, nameOnFile];

export const dairyContracts: Agreement = agreement(
  {
    id: "dairy-contracts",
    title: "Dairy contracts",
    summary: "Annual MPP-Dairy and DMC contracts, a row for each producer. Approval bills the premium and pays.",
    family: FAMILY,
    columns: [...CONTRACT, customerNumber, share, ...TERMS, refusesPayment, signatureType, signatureDate],
    key: [...CONTRACT, customerNumber],
    headline: [nameOnFile, share, reviewRequired],
    derived: [
      ...[nameOnFile, historyPounds, supplementalMarketings, periodsCovered, reviewRequired],
      ...[billed, balanceDue, refundDue, sentToReceivables],
    ],
    forReports: [lateReason],
    editors: ["county", "state"],
    check,
    drafts: "Add contracts for transfers and mergers",
    documents: [{ id: "statement", title: "Statement" }],
    views: [
      {
        id: "review-required",
        title: "Review required",
        statuses: recheck.from,
        where: (row) => row.isFilled(reviewRequired),
        columns: [...WHO, reviewRequired],
      },
      {
        id: "unpaid",
        title: "Unpaid bills",
        where: (row) => row.peek(balanceDue)?.gt(0) ?? false,
        columns: [...WHO, billed, balanceDue],
      },
      {
        id: "refunds",
        title: "Refunds due",
        where: (row) => row.peek(refundDue)?.gt(0) ?? false,
        columns: [...WHO, billed, refundDue],
      },
    ],
  },
  {
    document: CONTRACT,
    producer: customerNumber,
    signatureType,
    cancelReasons: ["Entered in error", "Withdrawn by the operation", "Not eligible"],
    incomplete,
    consistent,
    signedFor: [share, ...ELECTION, lockedIn, refusesPayment],
    afterApproval: [fromPayments, feeWaived, mppCredit],
    untilChanged: [lateReason],
    actions: [recheck, approveLate],
  },
);
