import { column, optional, type Column } from "../../../core/tables/columns.js";
import type { IsoDate } from "../../../core/values/dates.js";
import { formatNumber, type Decimal } from "../../../core/values/decimal.js";
import {
  choice,
  code,
  date,
  freeText,
  money,
  number,
  percent,
  year,
  yesNo,
  type Kind,
} from "../../../core/tables/kinds.js";
import { countyCode, stateCode } from "../../../core/tables/places.js";

export const FAMILY = "Storage facility loans";

export function usd(value: Decimal): string {
  return `$${formatNumber(value, 2)}`;
}

function dollars(name: string, label: string, help: string, sign?: "positive" | "any"): Column<Decimal> {
  const kind: Kind<Decimal> = { ...money(2, sign), show: usd };
  return column(name, label, kind, help, { width: 13 });
}

function day(name: string, label: string, help: string): Column<IsoDate> {
  return column(name, label, date, help, { width: 11 });
}

function key(name: string, label: string, kind: Kind<string>, help: string): Column<string> {
  return column(name, label, kind, help, { need: "key", width: 9 });
}

function text(name: string, label: string, help: string, kind: Kind<string> = freeText()): Column<string> {
  return column(name, label, kind, help, { width: 18 });
}

export const loanYear: Column<string> = key(
  "fiscal_year",
  "Fiscal year",
  year,
  "The year in the loan's number, such as 2014 for loan 2014/00003.",
);
export const loanNumber: Column<string> = key(
  "loan_number",
  "Loan number",
  code(5),
  "The number after the year, such as 00003 for loan 2014/00003. Numbers from 97000 are for loans that were disbursed manually.",
);
export const LOAN_KEY: readonly Column[] = [stateCode, countyCode, loanYear, loanNumber];

/** What the county types from the application, CCC-185. */
export const APPLICATION = {
  received: day("date_received", "Date received", "The day the application was received."),
  facility: text("facility", "Facility", "What is to be built or bought."),
  netCost: dollars("net_cost", "Net cost", "The eligible cost of the whole facility.", "positive"),
  requested: dollars("requested_amount", "Requested amount", "What the applicant asks for.", "positive"),
  term: column("term_years", "Term in years", number({ choices: ["3", "5", "7", "10", "12"] }), "3, 5, 7, 10 or 12."),
  microloan: optional(column("microloan", "Microloan", yesNo, "Yes for up to 95% of net cost and $50,000.")),
  partial: optional(
    column(
      "partial_loan_number",
      "Partial loan number",
      code(5),
      "If this is the final loan for a facility, enter the number of its partial loan.",
    ),
  ),
  manualDate: optional(
    day("manually_disbursed", "Manually disbursed on", "For a loan numbered from 97000: the date of its check."),
  ),
  manualNumber: optional(
    column(
      "manual_number",
      "Former manual number",
      code(5),
      "If the application first had a manual number from 97000, and nothing was disbursed under it, enter that number.",
    ),
  ),
} as const;

/** What the actions on a loan record. */
export const DECIDED = {
  credit: text(
    "credit_decision",
    "Credit decision",
    "The loan approval official's finding.",
    choice(["Recommend approve", "Recommend disapprove"]),
  ),
  creditDate: day("credit_decision_date", "Credit decision date", "The day of the credit decision."),
  date: day("decision_date", "Committee decision date", "The day the county or State committee decided."),
  amount: dollars("approved_amount", "Approved amount", "What the committee approved.", "positive"),
  rate: column("interest_rate", "Interest rate", percent({ format: "0.000%" }), "CCC's rate for the term, as 3.25%."),
  lienSearch: day("lien_search_date", "Lien search date", "The final lien search, after the structure is complete."),
  disbursed: dollars("disbursed_amount", "Disbursed", "What has been signed, or was disbursed manually."),
  closed: day("closing_date", "Closing date", "Interest runs from this day."),
  firstDue: optional(day("first_due_date", "First installment date", "A year after closing if left blank.")),
  installment: optional(
    dollars(
      "recorded_installment",
      "Installment on the note",
      "Enter it only if the note's amount differs from the formula's. It is then used instead.",
      "positive",
    ),
  ),
  financingStatement: optional(day("ucc1_filed", "UCC-1 filed", "The day the financing statement was filed.")),
  mortgage: optional(day("mortgage_filed", "Mortgage filed", "The day the mortgage was filed.")),
  assumed: day("assumption_date", "Assumption date", "The day a new borrower took the loan over."),
  bankruptcy: day(
    "bankruptcy_date",
    "Effective date of bankruptcy",
    "The day the bankruptcy plan took effect. Payments from then on are held until the process is complete.",
  ),
  liquidation: day("liquidation_date", "Liquidation date", "From this day the whole balance is due."),
  reason: text("reason", "Reason", "Say why you are doing this. It is kept in the history.", freeText(200)),
} as const;

/** What is copied from the note at closing, where the note has it. */
export const NOTE_TERMS: readonly Column[] = [
  DECIDED.firstDue,
  DECIDED.installment,
  DECIDED.financingStatement,
  DECIDED.mortgage,
];

/** The statuses of a loan that is closed, and not yet settled. */
export const OPEN: readonly string[] = ["Active", "In bankruptcy", "In liquidation"];

/** A closed loan as of today. */
export const BALANCE_COLUMNS = {
  installment: dollars("installment", "Annual installment", "As on the note, or else by the formula."),
  principal: dollars("outstanding_principal", "Outstanding principal", "As of today."),
  interest: dollars("outstanding_interest", "Outstanding interest", "As of today."),
  payoff: dollars("payoff", "Payoff today", "Principal and interest."),
  status: text("payment_status", "Payment status", "Payments against the installments that have fallen due."),
  nextDate: day("next_installment_date", "Next installment date", "The next due date."),
  nextTotal: dollars(
    "next_total_due",
    "Next installment total due",
    "The next installment, plus any amount behind, or less any amount ahead.",
  ),
  refund: dollars("refund_due", "Refund due", "What a correction left paid beyond the payoff."),
} as const;

export const CHECK = {
  number: key("check_request", "Check request", code(2, "bare"), "1 for the loan's first check, and so on."),
  amount: dollars("check_amount", "Check request amount", "All checks must total the approved amount.", "positive"),
  payee: optional(text("alternate_payee", "Alternate payee", "Blank for the one check that goes to the borrower.")),
} as const;

export const certifiedBy: Column<string> = text("certified_by", "Certified by", "Who certified the check.");
export const signedBy: Column<string> = text("signed_by", "Signed by", "Who signed the check.");

export const REMITTANCE_TYPES = [
  "Cash",
  "Cashier's Check",
  "Check",
  "Money Order",
  "Multi-party Check",
  "Wire",
] as const;
export const WRITE_DOWN = "Write-down";
export const REFUND = "Refund";

export const transactionNumber: Column<string> = key(
  "transaction_number",
  "Transaction number",
  code(4, "bare"),
  "1 for the loan's first transaction, and so on.",
);

export const PAYMENT = {
  date: day("payment_date", "Payment date", "The day it was received in the service center."),
  amount: dollars("payment_amount", "Payment amount", "The part of the remittance that goes to this loan.", "positive"),
  type: text(
    "remittance_type",
    "Remittance type",
    "How it was paid.",
    choice([...REMITTANCE_TYPES, WRITE_DOWN, REFUND]),
  ),
  number: optional(
    text("remittance_number", "Remittance number", "Such as the check number. Only cash has none.", freeText(30)),
  ),
  remitter: optional(text("remitter", "Remitter", "Who sent the payment. Leave it blank if the borrower did.")),
  remitted: optional(
    dollars(
      "remittance_total",
      "Total remittance",
      "The amount of the whole check, if part of it pays something else.",
    ),
  ),
  deposit: optional(
    text(
      "schedule_of_deposit",
      "Schedule of deposit",
      "The number of the schedule of deposit, form CCC-257.",
      freeText(20),
    ),
  ),
} as const;

/** What a payment under a bankruptcy plan also has (2-FSFL 553 B). */
export const PLAN = {
  debt: text(
    "plan_debt",
    "Bankruptcy plan debt",
    "Whether the payment is for the secured or the unsecured part of the debt.",
    choice(["Secured", "Unsecured"]),
  ),
  due: optional(day("plan_due_date", "Date due under plan", "The day this payment was due under the bankruptcy plan.")),
} as const;

/** How a transaction was applied at the last replay. */
export const SPLIT = {
  interest: dollars("interest_paid", "To interest", "Interest is paid first."),
  principal: dollars("principal_paid", "To principal", "What is left of the payment after interest.", "any"),
  excess: dollars(
    "paid_beyond_payoff",
    "Beyond the payoff",
    "What was paid beyond the payoff, which is to be refunded.",
  ),
  balance: dollars("new_balance", "New loan balance", "Principal and unpaid interest afterwards."),
} as const;

export const reversedOn: Column<IsoDate> = day("reversed_on", "Reversed on", "When it was reversed or dishonored.");
export const entryWarning: Column<string> = text("warning", "Warning", "It was entered over 7 days after its date.");
