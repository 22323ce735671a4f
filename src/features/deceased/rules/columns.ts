// The columns of the Payments to Individuals Identified as Deceased Report (1-CM 1006 E), less its tax IDs.
import { column, optional, type Column } from "../../../core/tables/columns.js";
import type { IsoDate } from "../../../core/values/dates.js";
import type { Decimal } from "../../../core/values/decimal.js";
import { choice, code, date, freeText, year, type Kind, money } from "../../../core/tables/kinds.js";
import { customerNumber, producerName } from "../../../core/calculation/program.js";
import type { Row } from "../../../core/tables/row.js";
import { dateOfDeath } from "../../../payments/registers/producers.js";

/** 1-CM 1005. The twenties are erroneous payments, and the thirties correct ones. */
const REASONS: Readonly<Record<string, string>> = {
  20: "Improper: wrong tax ID or participant",
  22: "Improper: ineligible participant",
  24: "Improper: no signature authority",
  26: "Improper: multi-year document not updated",
  28: "Improper: other reason",
  30: "Eligible: earned before death",
  32: "Eligible: tax ID is of an estate or trust",
  34: "Eligible: tax ID corrected or verified",
  36: "Eligible: reported late, determinations stand",
  38: "Eligible: other reason",
};
const CODES = Object.keys(REASONS);
const meaningOf = (reason: string): string => `${reason} ${REASONS[reason] ?? ""}`;
const reasonKind: Kind<string> = {
  ...choice(CODES, Object.fromEntries(CODES.map((one) => [one, [meaningOf(one)]])), "a reason code"),
  choices: CODES.map(meaningOf),
  toCell: meaningOf,
  show: (reason) => (reason in REASONS ? meaningOf(reason) : reason),
};

/** The report prints 2008 as 08, which a spreadsheet turns into 8. */
const shortYear: Kind<string> = {
  ...year,
  parse: (cell, notation) =>
    year.parse(/^\d\d?$/.test(String(cell)) ? Number(cell) + (Number(cell) < 80 ? 2000 : 1900) : cell, notation),
};

function text(name: string, label: string, help: string, width: number = 22): Column<string> {
  return column(name, label, freeText(), help, { need: "optional", width });
}

function day(name: string, label: string, help: string): Column<IsoDate> {
  return column(name, label, date, help, { need: "optional", width: 12 });
}

function dollars(name: string, label: string, help: string): Column<Decimal> {
  return column(name, label, money(2, "positive"), help, { need: "optional", width: 13 });
}

export const deceasedName: Column<string> = {
  ...producerName,
  label: "(SCIMS) Name",
  need: "key",
  aliases: ["name", "producer", "customer name"],
  help: "The name of the person who is listed as deceased.",
  width: 22,
};
export const listedDeath: Column<IsoDate> = { ...dateOfDeath, need: "key" };
export const statedCustomer: Column<string> = optional(customerNumber, {
  help: "Needed only where the name does not single out one producer of the county.",
});
export const statedPayee: Column<string> = column(
  "payee_number",
  "Payee customer number",
  customerNumber.kind,
  "Needed only where an improper payment is not in the ledger, and its payee is not found by name.",
  { need: "optional", width: 12 },
);
export const masterFileName: Column<string> = text(
  "dmf_name",
  "Death Master File name",
  "The person's name in Social Security's Death Master File.",
);
export const payeeName: Column<string> = text("payee_name", "Payee name", "The person or entity that was paid.");
export const programCode: Column<string> = text(
  "program_code",
  "Program code",
  "The program's code, as the report gives it.",
  9,
);
export const programName: Column<string> = text("program_name", "Program name", "The program that paid.", 14);
export const paymentDate: Column<IsoDate> = day("payment_date", "Payment date", "When the payment was issued.");
export const paymentYear: Column<string> = column("payment_year", "Program year", shortYear, "The payment's year.", {
  need: "optional",
  width: 9,
});
export const paymentAmount: Column<Decimal> = dollars("payment_amount", "Payment amount", "What was paid.");
export const paymentNumber: Column<string> = column(
  "payment_number",
  "Payment number",
  code(12, "bare"),
  "Needed only to tell apart two payments that have the same date and amount.",
  { need: "optional", width: 10 },
);
export const reasonCode: Column<string> = column(
  "reason_code",
  "Reason code",
  reasonKind,
  "Codes 20 to 28 mean that the payment was improper, and 30 to 38 that it was proper (1-CM 1005).",
  {
    need: "optional",
    width: 40,
  },
);
export const overpaymentAmount: Column<Decimal> = {
  ...dollars(
    "overpayment_amount",
    "Overpayment amount",
    "What was paid improperly. If it is blank, all of the deceased's part of the payment is owed.",
  ),
  // The server works these out. Exhibit 125 heads the collected amount as a second Overpayment Amount.
  unread: /^((overpayment|collected) amount|fy quarter|date (state review|county review|overpayment est(ablished)?))$/,
};
export const explanation: Column<string> = column(
  "explanation",
  "Explanation",
  freeText(1000),
  "What the review found, and what was done. Reason codes 28 and 38 need this.",
  { need: "optional", width: 40, pattern: /^explanations? (and |or )?actions completed$/ },
);

export const deceased: Column<string> = {
  ...statedPayee,
  name: "deceased_customer",
  label: "Customer on file",
  help: "The customer number of the person who died.",
};
export const payee: Column<string> = {
  ...deceased,
  name: "payee_customer",
  label: "Payee on file",
  help: "Who owes an improper payment.",
};
export const ledgerPayment: Column<string> = { ...paymentNumber, name: "ledger_payment", label: "Ledger payment" };
export const attributed: Column<Decimal> = dollars(
  "attributed",
  "Deceased's part",
  "The part of the payment that went to the deceased, directly or as a member.",
);
export const quarter: Column<string> = text("fy_quarter", "FY quarter", "The payment's fiscal year and quarter.", 11);
export const countyReviewed: Column<IsoDate> = day("county_review_date", "Date county review", "When it was done.");
export const stateReviewed: Column<IsoDate> = day("state_review_date", "Date State review", "When it was done.");
export const sentBack: Column<string> = column(
  "sent_back",
  "What to correct",
  freeText(500),
  "Tell the county what is wrong with the review.",
  {
    width: 30,
  },
);
export const established: Column<IsoDate> = day(
  "established_date",
  "Date overpayment est.",
  "The day the improper payment became a receivable.",
);
export const collected: Column<Decimal> = dollars(
  "collected_amount",
  "Collected amount",
  "What has been collected or offset on the debt so far.",
);

export function isImproper(review: Row): boolean {
  return review.peek(reasonCode)?.startsWith("2") ?? false;
}

/** A review with no payment is of the death itself: whether anything further may be paid. */
export function isOfPayment(review: Row): boolean {
  return review.isFilled(paymentDate);
}

export function isOfTaxId(review: Row): boolean {
  return ["20", "34"].includes(review.text(reasonCode));
}

/** Only a corrected date of death brings this about. */
export function isBeforeDeath(review: Row): boolean {
  return isOfPayment(review) && review.get(paymentDate) < review.get(listedDeath);
}
