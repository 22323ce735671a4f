// The Common Payment Reports. Whether an amount is before or after sequestration follows 2-ARCPLC 261 E.
import { dayOf } from "../core/values/dates.js";
import { Decimal, total } from "../core/values/decimal.js";
import type { Figures } from "../core/tables/figures.js";
import { placeName } from "../core/tables/places.js";
import { DATE_FORMAT, moneyFormat, resultColumn, type SheetCell, type SheetSpec } from "../core/tables/sheet.js";
import { programById } from "../programs/catalog.js";

export interface ReportColumn {
  readonly header: string;
  readonly width: number;
  readonly type?: "money" | "date" | "count";
  /** Added up in a last line. */
  readonly totalled?: true;
}

export interface Report {
  readonly title: string;
  readonly note: string;
  readonly columns: readonly ReportColumn[];
}

/** Amounts and counts are plain text and dates are ISO, so that nothing passes through a float on the way. */
export type ReportRow = readonly (string | null)[];

export const text = (header: string, width: number): ReportColumn => ({ header, width });
export const day = (header: string): ReportColumn => ({ header, width: 11, type: "date" });
export const amount = (header: string): ReportColumn => ({ header, width: 14, type: "money", totalled: true });

const ACCOUNT = [
  text("Program", 13),
  text("Year", 6),
  text("State and county", 8),
  text("Farm or tract", 8),
  text("Customer number", 11),
  text("Producer", 24),
];
const PAYMENT = [...ACCOUNT, text("Payment ID", 9)];
const NET = [amount("Gross payment"), amount("Total reduction"), amount("Sequestration"), amount("Net payment")];

export const REPORTS = {
  "submitted-payments": {
    title: "Submitted Payments",
    note: "Amounts are after sequestration. Payment reduced means a reduction other than a payment factor or sequestration.",
    columns: [
      ...PAYMENT,
      day("Submitted"),
      amount("Amount submitted"),
      text("Payment reduced", 9),
      text("Status", 11),
      day("Due"),
      amount("Prompt payment interest"),
      text("Paid to", 30),
    ],
  },
  "submitted-overpayments": {
    title: "Submitted Overpayments",
    note: "Overpayments that have gone to receivables.",
    columns: [...PAYMENT, day("Submitted"), amount("Amount submitted"), text("Reason", 44)],
  },
  "pending-overpayments": {
    title: "Pending Overpayment",
    note: "Each goes to receivables after 20 workdays, unless its cause is corrected or it is sent sooner.",
    columns: [
      ...PAYMENT,
      day("Determined"),
      day("Goes to receivables"),
      amount("Overpayment amount"),
      text("Reason", 44),
    ],
  },
  "pending-overpayment-summary": {
    title: "Pending Overpayment Summary",
    note: "By program and county.",
    columns: [
      text("Program", 13),
      text("Year", 6),
      text("State and county", 8),
      text("County", 34),
      { header: "Overpayments", width: 14, type: "count", totalled: true },
      amount("Overpayment amount"),
    ],
  },
  nonpayment: {
    title: "Nonpayment/Reduction",
    note: "Amounts are before sequestration. Only the reason of highest priority is shown for each producer or member.",
    columns: [
      ...ACCOUNT,
      text("Crop or period", 14),
      text("Member", 24),
      amount("Accumulated amount"),
      text("Reason", 50),
    ],
  },
  "to-correct": {
    title: "Payments to Correct",
    note: "Each of these is claimed twice, was confirmed from a sheet although a contract covers it, or can no longer be calculated. Nothing more is paid on it until it is corrected.",
    columns: [...ACCOUNT, text("Receipt", 10), amount("Gross payment"), amount("Signed"), text("What to do", 70)],
  },
  "insufficient-funds": {
    title: "Failed Obligations/Insufficient Funds",
    note: "Amounts are after sequestration. These are paid once a national user adds or raises the allotment.",
    columns: [...ACCOUNT, amount("Calculated payment amount"), text("Allotment", 34)],
  },
  "computed-to-zero": {
    title: "Payments Computed to Zero",
    note: "Recorded amounts that are now zero, or too small to pay.",
    columns: [...ACCOUNT, text("Crop or period", 14), text("Reason", 30)],
  },
  "history-summary": {
    title: "Payment History, Summary",
    note: "Net payment is after sequestration. Signed is what has been paid, less what has gone to receivables.",
    columns: [...ACCOUNT, ...NET, amount("Held"), amount("Signed"), text("Status", 17)],
  },
  "history-detail": {
    title: "Payment History, Detail",
    note: "Net payment is after sequestration, which is taken from the payee: members' amounts are before sequestration, and are each member's total so far. A cancelled payment is listed and then reversed.",
    columns: [
      ...PAYMENT,
      day("Date"),
      text("Transaction", 12),
      text("Member", 20),
      text("Business type", 9),
      text("Crop or period", 12),
      ...NET,
      { header: "Attributed to member", width: 13, type: "money" },
      text("Reduction reason", 30),
    ],
  },
} as const satisfies Record<string, Report>;

export type ReportId = keyof typeof REPORTS;
export const REPORT_IDS = Object.keys(REPORTS) as [ReportId, ...ReportId[]];

const FORMATS = { money: moneyFormat(2), date: DATE_FORMAT, count: "#,##0" } as const;

function cellOf({ type }: ReportColumn, value: string | null): SheetCell {
  if (value === null || !type) return value;
  return type === "date" ? { date: dayOf(value) } : Number(value);
}

export function reportSheet({ title, note, columns }: Report, scope: string, rows: readonly ReportRow[]): SheetSpec {
  return {
    name: title,
    title: scope ? `${title}: ${scope}` : title,
    note,
    columns: columns.map(({ header, width, type }) => resultColumn(header, width, type ? FORMATS[type] : "@")),
    rows: rows.map((row) => columns.map((column, index) => cellOf(column, row[index] ?? null))),
  };
}

/** The rows with a last line of totals, where there is anything to add up. */
export function withTotals({ columns }: Report, rows: readonly ReportRow[]): readonly ReportRow[] {
  if (rows.length === 0 || !columns.some(({ totalled }) => totalled)) return rows;
  const sumOf = (index: number): string => total(rows.map((row) => new Decimal(row[index] ?? 0))).toString();
  return [...rows, columns.map(({ totalled }, index) => (totalled ? sumOf(index) : index === 0 ? "Total" : null))];
}

export function scopeTitle(
  scope: { place?: string; year?: number; program?: string; customer?: string },
  figures: Figures,
): string {
  const { place = "", year, program, customer } = scope;
  return [year, program && programById(program).name, placeName(place, figures), customer && `customer ${customer}`]
    .filter(Boolean)
    .join(", ");
}
