import { column, type Column } from "../../../core/tables/columns.js";
import type { IsoDate } from "../../../core/values/dates.js";
import type { Decimal } from "../../../core/values/decimal.js";
import {
  choice,
  code,
  date,
  freeText,
  money,
  number,
  percent,
  textKind,
  year,
  type Kind,
} from "../../../core/tables/kinds.js";
import { attempt, InputError } from "../../../core/values/problems.js";
import { programColumn, PROGRAMS } from "../../../programs/catalog.js";
import { DEBT_CAUSES, type DebtCause } from "./causes.js";

const OPTIONAL = { need: "optional", width: 12 } as const;

const originKind: Kind<string> = {
  ...textKind((text) => {
    const program = attempt(() => programColumn.kind.parse(text, {}));
    return program instanceof InputError ? freeText(40).parse(text, {}) : program;
  }),
  show: (origin) => PROGRAMS.find(({ id }) => id === origin)?.name ?? origin,
};

export const debtReference: Column<string> = column(
  "debt_reference",
  "Debt reference",
  freeText(),
  "Your own name for the debt, used once in the county, such as LOAN-114.",
  { need: "key", width: 16 },
);
export const debtOrigin: Column<string> = column(
  "debt_origin",
  "Owed under",
  originKind,
  "A program, such as PLC, or another origin, such as CRP or 10CORNLND.",
  { width: 13 },
);
/** Not the program year's own column, so that a list shows the debts of every year. */
export const debtYear: Column<string> = column(
  "debt_year",
  "Debt year",
  year,
  "The program year of the payment that is owed back.",
);
export const debtUnit: Column<string> = column(
  "debt_unit",
  "Farm, contract or loan",
  freeText(40),
  "The number of the farm, contract or loan that the debt arose on.",
  OPTIONAL,
);
export const debtCause: Column<DebtCause> = column(
  "debt_cause",
  "Cause",
  choice(DEBT_CAUSES),
  "Why the money is owed. This decides the basis code and whether program interest is charged.",
  { width: 26 },
);
export const debtPrincipal: Column<Decimal> = column(
  "debt_principal",
  "Principal",
  money(2, "positive"),
  "The debt as it arose, without interest.",
  { width: 13 },
);
export const programCharges: Column<Decimal> = column(
  "program_charges",
  "Program charges",
  money(2),
  "Loan interest that is owed with a market gain.",
  OPTIONAL,
);
export const establishedOn: Column<IsoDate> = column(
  "established_on",
  "Established",
  date,
  "The day the office found that the money is owed.",
  {
    width: 12,
  },
);
export const disbursedOn: Column<IsoDate> = column(
  "disbursed_on",
  "Last disbursement",
  date,
  "When the last payment was issued. Program interest runs from it.",
  OPTIONAL,
);
export const basisCode: Column<string> = column(
  "basis_code",
  "Basis code",
  freeText(60),
  "The code for the reason of the debt. It is filled in for you where the cause has one.",
  OPTIONAL,
);
export const debtRemarks: Column<string> = column("debt_remarks", "Remarks", freeText(500), "How the debt arose.", {
  need: "optional",
  width: 36,
});

const rate = percent({ places: 6, most: "0.3", format: "0.000%" });
export const programRate: Column<Decimal> = column(
  "program_rate",
  "Program interest rate",
  rate,
  "The rate for the month of the last disbursement, from 50-FI Exhibit 7, such as 0.25%.",
  OPTIONAL,
);
export const lateRate: Column<Decimal> = column(
  "late_rate",
  "Late interest rate",
  rate,
  "Blank is Treasury's value of funds rate on the day of the demand letter.",
  OPTIONAL,
);
export const demandedOn: Column<IsoDate> = column(
  "demanded_on",
  "Demand letter date",
  date,
  "The date on the first demand letter. Interest follows this date.",
  {
    width: 12,
  },
);

/** Set on a debt that the server established, and empty on one entered by hand. */
export const debtSource: Column<string> = column(
  "debt_source",
  "Source",
  choice(["Automatic"]),
  "Automatic if the debt was calculated, and blank if someone typed it.",
  OPTIONAL,
);
export const overpaymentId: Column<string> = column(
  "overpayment_id",
  "Overpayment ID",
  code(15, "bare"),
  "The overpayment on the Worklist that this debt came from.",
  OPTIONAL,
);

export const offsetApprovedBy: Column<string> = column(
  "offset_approved_by",
  "Offset approved by",
  freeText(255),
  "The second person who approved taking it from payments.",
  { ...OPTIONAL, width: 22 },
);
export const offsetPlaces: Column<string> = column(
  "offset_places",
  "Offset in",
  freeText(1000),
  "The counties or States whose payments it may be taken from, by their codes. The word nation means all offices.",
  OPTIONAL,
);

export const noticeFrom: Column<IsoDate> = column(
  "notice_from",
  "Notice counts from",
  date,
  "A typed debt may be offset 30 days after this day. It is the day the letter was entered, unless a second person confirms that it was mailed earlier.",
  OPTIONAL,
);
export const mailedOn: Column<IsoDate> = column(
  "mailed_on",
  "Date on the office's copy of the letter",
  date,
  "The 30 days of notice count from the day the letter was entered here. If it was mailed before that, check the office's copy and enter its date.",
  OPTIONAL,
);

export const entryDate: Column<IsoDate> = column(
  "entry_date",
  "Date received or incurred",
  date,
  "The day the money came in, or the cost arose. It cannot be in the future.",
);
export const entryAmount: Column<Decimal> = column("entry_amount", "Amount", money(2, "positive"), "In dollars.");
export const receiptNumber: Column<string> = column(
  "receipt_number",
  "Check or receipt number",
  freeText(40),
  "The number on the check, or on the receipt for cash.",
);
export const wholeRemittance: Column<Decimal> = column(
  "remittance_total",
  "Total remittance",
  money(2, "positive"),
  "The amount of the whole check, if part of it pays something else.",
  OPTIONAL,
);
export const entryReason: Column<string> = column(
  "entry_reason",
  "Reason",
  freeText(200),
  "Give your reason in a few words.",
);

export const REVERSIBLE = {
  Cost: "cost",
  "Write-off": "write-off",
  Withdrawal: "correction",
  Refund: "refund",
} as const;

export const entryKind: Column<string> = column(
  "entry_kind",
  "Kind of entry",
  choice(Object.keys(REVERSIBLE)),
  "The Balance document lists each entry with its amount.",
);

export const balanceDue: Column<Decimal> = column(
  "balance_due",
  "Balance today",
  money(2),
  "What is owed today, with interest and costs.",
  OPTIONAL,
);
export const refundDue: Column<Decimal> = column(
  "refund_due",
  "Refund due",
  money(2),
  "What the producer has paid beyond the debt.",
  OPTIONAL,
);
export const daysOld: Column<Decimal> = column("days_old", "Days old", number({ places: 0 }), "", OPTIONAL);

/** Each band's last day, and the column that holds the balances of that age. */
export const AGE_BANDS: readonly (readonly [number, Column<Decimal>])[] = (
  [
    [30, "age_30", "0 to 30 days"],
    [90, "age_90", "31 to 90 days"],
    [180, "age_180", "91 to 180 days"],
    [365, "age_365", "181 to 365 days"],
    [Infinity, "age_more", "Over 365 days"],
  ] as const
).map(([last, name, label]) => [last, column(name, label, money(2), "", OPTIONAL)]);
