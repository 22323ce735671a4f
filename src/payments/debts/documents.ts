import { formatDate, type IsoDate } from "../../core/dates.js";
import { formatPercent } from "../../core/decimal.js";
import { centsText } from "../../core/money.js";
import { customerNumber } from "../../core/program.js";
import type { Row } from "../../core/row.js";
import { PROGRAMS } from "../../programs/catalog.js";
import { nameOnFile } from "../registers/eligibility.js";
import { day, text, type Report, type ReportRow } from "../reports.js";
import { balanceOf, centsShown, deadlines, PENALTY_RATE, type Balance, type DebtEvent } from "./balance.js";
import * as column from "./columns.js";
import { interestRuleOf, isReduction } from "./receivables.js";

export interface DebtDocument extends Report {
  readonly paragraphs: readonly string[];
  readonly rows: readonly ReportRow[];
}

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

function debtor(debt: Row): string {
  return [debt.peek(nameOnFile), `customer ${debt.get(customerNumber)}`].filter(Boolean).join(", ");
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

export function balanceStatement(debt: Row, events: readonly DebtEvent[], asOf: IsoDate): DebtDocument {
  const balance = balanceOf(debt, events, asOf);
  const { total, principal, interest, costs, refundDue } = balance;
  const demanded = events.some(({ type, date }) => type === "demand" && date <= asOf);
  const owed = `${centsShown(total)} is owed: ${centsShown(principal)} principal, ${centsShown(interest)} interest and ${centsShown(costs)} costs.`;
  const standing = refundDue > 0 ? `Nothing is owed, and ${centsShown(refundDue)} is to be refunded.` : owed;
  return {
    title: `Balance of ${debt.get(column.debtReference)} on ${formatDate(asOf)}`,
    note: `${debtor(debt)}. ${standing}`,
    paragraphs: [
      subject(debt),
      interestNote(debt, demanded),
      "Interest is simple and follows Notice PL-256 2 F. A collection pays costs, then interest, then principal.",
    ],
    columns: COLUMNS,
    rows: rowsOf(balance),
  };
}

/** It reads the same whenever it is printed: nothing after the letter counts. */
export function demandLetter(debt: Row, events: readonly DebtEvent[]): DebtDocument {
  const at = events.findIndex(({ type }) => type === "demand");
  const [demand, reference] = [events[at], debt.get(column.debtReference)];
  if (!demand) {
    const note = isReduction(debt)
      ? "A 10-315 amount is a payment reduction, and gets no letter (Notice PF-197 2 B)."
      : "Select the receivable and choose Issue demand letter first.";
    return { title: `No demand letter for ${reference}`, note, paragraphs: [], columns: COLUMNS, rows: [] };
  }
  const balance = balanceOf(debt, events.slice(0, at + 1), demand.date);
  const [late, penalty] = deadlines(demand.date);
  const rate = debt.get(column.lateRate);
  return {
    title: `Demand for payment: ${reference}`,
    note: "Prepared by the county office. This is not an official FSA form.",
    paragraphs: [
      formatDate(demand.date),
      `To ${debtor(debt)}`,
      `Our records show that you owe ${centsShown(balance.total)} for ${subject(debt)} The table below shows how we reached that amount.`,
      `Please pay your county office by ${formatDate(late)}, and quote ${reference}.`,
      `After that day, interest of ${formatPercent(rate)} a year is charged on unpaid principal. After ${formatDate(penalty)}, a penalty raises the rate to ${formatPercent(rate.plus(PENALTY_RATE))}.`,
      "What you owe may be taken from any later payment to you, before any assignee is paid.",
      "If you think that this is wrong, or cannot pay at once, contact your county office. It can show you its records and tell you how to ask for a review.",
    ],
    columns: COLUMNS,
    rows: rowsOf(balance),
  };
}
