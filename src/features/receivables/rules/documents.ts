import { addDays, formatDate, type IsoDate } from "../../../core/values/dates.js";
import { formatPercent } from "../../../core/values/decimal.js";
import { centsText } from "../../../core/values/money.js";
import { customerNumber } from "../../../core/calculation/program.js";
import { ownPlace } from "../../../core/tables/register.js";
import type { Row } from "../../../core/tables/row.js";
import { PROGRAMS } from "../../../programs/catalog.js";
import { day, text, type Report, type ReportRow } from "../../../payments/reports.js";
import { balanceOf, centsShown, deadlines, PENALTY_RATE, type Balance, type ReceivableEvent } from "./balance.js";
import * as column from "./columns.js";
import {
  addressee,
  APPEAL_RIGHTS,
  noLetter,
  officeOf,
  preparedBy,
  SIGNATURE_BLOCK,
  type Letter,
} from "../../../payments/letters.js";
import { isReduction, isTyped, OFFSET_NOTICE_DAYS } from "./offsetting.js";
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
  const owed = `${centsShown(total)} is owed: ${centsShown(principal)} principal, ${centsShown(interest)} interest and ${centsShown(costs)} costs.`;
  const standing =
    refundDue > 0
      ? `Nothing is owed, and ${centsShown(refundDue)} is to be refunded.`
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

/** One letter is enough (7 CFR 3.11(a)). Its figures are the same whenever it is printed: nothing after it counts. */
export function demandLetter(debt: Row, events: readonly ReceivableEvent[], debtor?: Row): Letter {
  const at = events.findIndex(({ type }) => type === "demand");
  const [demand, reference] = [events[at], debt.get(column.debtReference)];
  if (!demand) {
    const why = isReduction(debt)
      ? "A 10-315 amount is a payment reduction, and gets no letter (Notice PF-197 2 B)."
      : "Select the receivable and choose Issue demand letter first.";
    return noLetter(`No demand letter for ${reference}`, why);
  }
  const balance = balanceOf(debt, events.slice(0, at + 1), demand.date);
  const [late, penalty] = deadlines(demand.date);
  const rate = debt.get(column.lateRate);
  return {
    title: `Demand for payment: ${reference}`,
    note: preparedBy(ownPlace(debt)),
    paragraphs: [
      formatDate(demand.date),
      addressee(debt.get(customerNumber), debtor),
      `Our records show that you owe ${centsShown(balance.total)} for ${subject(debt)} The table below shows how we reached that amount.`,
      `Please pay by ${formatDate(late)}. Make your check payable to the Commodity Credit Corporation, write ${reference} on it, and take or send it to ${officeOf(ownPlace(debt))}.`,
      `After that day, interest of ${formatPercent(rate)} a year is charged on unpaid principal. After ${formatDate(penalty)}, a penalty raises the rate to ${formatPercent(rate.plus(PENALTY_RATE))}.`,
      isTyped(debt)
        ? `From ${formatDate(addDays(demand.date, OFFSET_NOTICE_DAYS))}, we intend to take what you owe from any payment to you, before any assignee is paid (7 CFR 3.25).`
        : "What you owe may be taken from any later payment to you, before any assignee is paid.",
      "You may inspect and copy our records of this debt, and propose a written agreement to repay it. Ask in writing within 30 days of the date of this letter (7 CFR 3.42).",
      APPEAL_RIGHTS,
      SIGNATURE_BLOCK,
    ],
    columns: COLUMNS,
    rows: rowsOf(balance),
  };
}
