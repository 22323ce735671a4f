import { customerNumber } from "../../../core/calculation/program.js";
import { ownPlace } from "../../../core/tables/register.js";
import type { Row } from "../../../core/tables/row.js";
import { addDays, formatDate, type IsoDate } from "../../../core/values/dates.js";
import { formatPercent } from "../../../core/values/decimal.js";
import { centsText, formatCents } from "../../../core/values/money.js";
import {
  addressee,
  APPEAL_RIGHTS,
  type Letter,
  noLetter,
  officeOf,
  preparedBy,
  SIGNATURE_BLOCK,
} from "../../../payments/letters.js";
import { day, type Report, type ReportRow, text } from "../../../payments/reports.js";
import { PROGRAMS } from "../../../programs/catalog.js";
import {
  type Balance,
  balanceOf,
  byDate,
  deadlines,
  PART_3,
  PENALTY_RATE,
  type ReceivableEvent,
  standingEvents,
} from "./balance.js";
import * as column from "./columns.js";
import { getsNoLetter, isTyped, OFFSET_NOTICE_DAYS } from "./offsetting.js";
import { interestRuleOf } from "./receivables.js";

const COLUMNS: Report["columns"] = [
  day("Date"),
  text("Step", 36),
  text("Working", 50),
  { header: "Change", width: 14, type: "money" },
  { header: "Balance", width: 14, type: "money" },
];

function rowsOf({ steps }: Balance): ReportRow[] {
  return steps.map(({ date, label, working, change, balance }) => [
    date,
    label,
    working,
    change === 0 ? null : centsText(change),
    centsText(balance),
  ]);
}

function subject(debt: Row): string {
  const [origin, unit, code] = [debt.get(column.debtOrigin), debt.peek(column.debtUnit), debt.peek(column.basisCode)];
  const program = PROGRAMS.find(({ id }) => id === origin);
  const where = unit ? `, ${program?.unit.label.toLowerCase() ?? "number"} ${unit}` : "";
  const basis = code ? ` (basis ${code})` : "";
  return `${debt.get(column.debtYear)} ${program?.name ?? origin}${where}. Cause: ${debt.get(column.debtCause)}${basis}.`;
}

function interestNote(debt: Row, demanded: boolean): string {
  const rule = interestRuleOf(debt);
  if (!rule) return "This cause bears no program interest.";
  if (demanded) return `Program interest is charged under ${rule}.`;
  const rate = debt.peek(column.programRate);
  const at = rate ? `at ${formatPercent(rate)}` : "at a rate that is not yet entered (50-FI Exhibit 7)";
  return `The first demand letter will add program interest from the last disbursement, ${at}, on whatever was not refunded voluntarily (${rule}).`;
}

/** It is addressed, so that it serves as a reminder, or as the notice of a write-off (Notice DCP-3 2 C). */
export function balanceStatement(debt: Row, events: readonly ReceivableEvent[], asOf: IsoDate, debtor?: Row): Letter {
  const balance = balanceOf(debt, events, asOf);
  const { total, principal, interest, costs, refundDue, status } = balance;
  const demanded = events.some(({ type, date }) => type === "demand" && date <= asOf);
  const owed = `${formatCents(total)} is owed: ${formatCents(principal)} principal, ${formatCents(interest)} interest and ${formatCents(costs)} costs.`;
  const standing =
    refundDue > 0
      ? `Nothing is owed, and ${formatCents(refundDue)} is to be refunded.`
      : status === "Written off"
        ? "The rest was written off, and will not be collected."
        : owed;
  return {
    title: `Balance of ${debt.get(column.debtReference)} on ${formatDate(asOf)}`,
    note: standing,
    paragraphs: [
      addressee(debt.get(customerNumber), debtor),
      `${subject(debt)} ${standing}`,
      ...(demanded || status === "Open" ? [interestNote(debt, demanded)] : []),
      "Interest is simple and follows Notice PL-256 2 F. A collection pays costs, then interest, then principal.",
    ],
    columns: COLUMNS,
    rows: rowsOf(balance),
  };
}

/** The rest of what 7 CFR 3.11(b) has a demand letter say. */
const REQUIRED_NOTICES = [
  "If you neither pay by that day nor agree a way to pay with us, we intend to enforce collection. We may offset your USDA payments and other federal payments, income tax refunds included, and report the debt to a credit reporting agency. We may refer it to Treasury, which can garnish wages, or to the Department of Justice for a lawsuit. A debt that is delinquent for over 180 days must be referred to Treasury. A delinquent debtor may be ineligible for federal loans, guarantees and insurance, and may lose licenses, permits or privileges.",
  "Write to this office to discuss another way to pay, to ask for a review and give evidence that the debt is not delinquent or not enforceable, to ask for a waiver, or to use any other right that the law gives you. A federal employee may ask for a hearing before any salary is offset. A spouse may claim their share of a joint tax refund by filing Form 8379 with the Internal Revenue Service. You must tell us if you, or anyone else who is liable for this debt, files for bankruptcy.",
];

/** One letter is enough (7 CFR 3.11(a)). Nothing after it counts, so its figures change only if an entry is corrected. */
export function demandLetter(debt: Row, entered: readonly ReceivableEvent[], debtor?: Row): Letter {
  const letters = entered.filter(({ type }) => type === "demand");
  const [demand, reference] = [letters.at(-1), debt.get(column.debtReference)];
  if (!demand) {
    const why = getsNoLetter(debt)
      ? "A 10-315 amount is a payment reduction, and gets no letter (Notice PF-197 2 B)."
      : "Select the receivable and choose Issue demand letter first.";
    return noLetter(`No demand letter for ${reference}`, why);
  }
  const known = standingEvents(entered.slice(0, entered.indexOf(demand) + 1));
  const later = byDate(known).slice(byDate(known).indexOf(demand) + 1);
  const counted = known.filter((one) => one.type === "reversal" || !later.includes(one));
  const balance = balanceOf(debt, counted, demand.date);
  const [late, penalty] = deadlines(demand);
  const isCurrent = demand.note === PART_3;
  const rate = debt.get(column.lateRate);
  const penaltyText = isCurrent
    ? `If the debt is still unpaid after ${formatDate(penalty)}, a penalty of ${formatPercent(PENALTY_RATE)} a year is added, counted from ${formatDate(addDays(late, 1))}. Our costs of collecting are added too. These charges must be made unless they are excused under 7 CFR 3.17.`
    : `After ${formatDate(penalty)}, a penalty raises the rate to ${formatPercent(rate.plus(PENALTY_RATE))}.`;
  return {
    title: `${letters.length > 1 ? "Corrected demand" : "Demand"} for payment: ${reference}`,
    note: preparedBy(ownPlace(debt)),
    paragraphs: [
      formatDate(demand.date),
      addressee(debt.get(customerNumber), debtor),
      ...letters
        .slice(-2, -1)
        .map(
          ({ date }) =>
            `This corrected letter replaces our letter of ${formatDate(date)}, which had a mistake. Please disregard that letter.`,
        ),
      `Our records show that you owe ${formatCents(balance.total)} for ${subject(debt)} The table below shows how we reached that amount.`,
      `Please pay by ${formatDate(late)}. Make your check payable to the Commodity Credit Corporation, write ${reference} on it, and take or send it to ${officeOf(ownPlace(debt))}.`,
      `After that day, interest of ${formatPercent(rate)} a year is charged on unpaid principal. ${penaltyText}`,
      isTyped(debt)
        ? `From ${formatDate(addDays(demand.date, OFFSET_NOTICE_DAYS))}, we intend to take what you owe from any payment to you, before any assignee is paid (7 CFR 3.25).`
        : "What you owe may be taken from any later payment to you, before any assignee is paid.",
      "You may inspect and copy our records of this debt, and propose a written agreement to repay it. Ask in writing within 30 days of the date of this letter (7 CFR 3.42).",
      ...(isCurrent ? REQUIRED_NOTICES : []),
      APPEAL_RIGHTS,
      SIGNATURE_BLOCK,
    ],
    columns: COLUMNS,
    rows: rowsOf(balance),
  };
}
