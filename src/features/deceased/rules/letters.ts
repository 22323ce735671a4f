// What the county sends after a review (1-CM 977).
import { formatDate, type IsoDate } from "../../../core/values/dates.js";
import { formatMoney } from "../../../core/values/money.js";
import { ownPlace } from "../../../core/tables/register.js";
import type { Row } from "../../../core/tables/row.js";
import {
  APPEAL_RIGHTS,
  noLetter,
  officeOf,
  preparedBy,
  SIGNATURE_BLOCK,
  type Letter,
} from "../../../payments/letters.js";
import { amount, day, text, type ReportRow } from "../../../payments/reports.js";
import * as c from "./columns.js";
import { deceasedReviews } from "./register.js";

export interface Offset {
  readonly date: IsoDate;
  readonly label: string;
  readonly amount: string;
}

export interface ReviewedPayment {
  readonly review: Row;
  /** The farm or contract, where the ledger has the payment. */
  readonly unit?: string;
  readonly offsets: readonly Offset[];
}

export interface Case {
  readonly review: Row;
  readonly addressee: string;
  readonly today: IsoDate;
  /** The payments to the same payee that completed reviews of this person gave the same reason code. */
  readonly payments: readonly ReviewedPayment[];
}

/** 1-CM 1005 A, as told to the payee. */
const FINDINGS: Readonly<Record<string, string>> = {
  20: "the taxpayer identification number on the payment document was not that of the actual participant",
  22: "the person did not meet the requirements for program or payment eligibility",
  24: "the payment document was signed without authority to sign for the person",
  26: "a multi-year payment document was not updated after the death",
};
const BLANK = "____________________";

const COLUMNS = [
  ...[text("Program", 16), text("Program year", 8), text("Farm or contract", 10), text("Item", 30), day("Date")],
  ...[amount("Amount"), amount("Overpayment")],
];

function rowsOf({ review, unit, offsets }: ReviewedPayment): ReportRow[] {
  const what = [review.peek(c.programName) ?? review.peek(c.programCode), review.peek(c.paymentYear), unit];
  const line = (...rest: (string | undefined)[]): ReportRow => [...what, ...rest].map((cell) => cell ?? null);
  const [paid, overpaid] = [review.get(c.paymentAmount).toFixed(2), review.peek(c.overpaymentAmount)?.toFixed(2)];
  return [
    line("Payment", review.get(c.paymentDate), paid, overpaid),
    ...offsets.map((offset) => line(offset.label, offset.date, offset.amount, undefined)),
  ];
}

function letter(title: string, review: Row, paragraphs: readonly string[], rows: readonly ReportRow[]): Letter {
  return { title, note: preparedBy(ownPlace(review)), paragraphs, columns: COLUMNS, rows };
}

/** 977 A. It is of one review, and dated as its completion. */
function determination({ review, addressee, payments }: Case): Letter {
  if (!c.isImproper(review)) return noLetter("No notice is needed", "The review found nothing improper.");
  const reason = review.get(c.reasonCode);
  const finding = FINDINGS[reason] ? `We found that ${FINDINGS[reason]}.` : `We found: ${review.get(c.explanation)}`;
  const own = payments.find((one) => one.review.key(deceasedReviews.key) === review.key(deceasedReviews.key));
  const result = own
    ? `Of the payment below, ${formatMoney(review.get(c.overpaymentAmount))} was therefore not earned and is to be repaid. A separate demand letter says how and when.`
    : "No further payment will therefore be made to this person, directly or through an entity.";
  const paragraphs = [
    formatDate(review.get(c.stateReviewed)),
    addressee,
    `${review.get(c.deceasedName)} is listed as having died on ${formatDate(review.get(c.listedDeath))}, so we have reviewed their eligibility for payments. ${finding}`,
    result,
    APPEAL_RIGHTS,
    SIGNATURE_BLOCK,
  ];
  const made = letter(
    "Notice of adverse determination",
    review,
    paragraphs,
    own ? rowsOf({ ...own, offsets: [] }) : [],
  );
  const death = {
    columns: [text("Name", 30), day("Date of death")],
    rows: [[review.get(c.deceasedName), review.get(c.listedDeath)]],
  };
  return own ? made : { ...made, ...death };
}

/** 977 B, where overpayments were created. Its table stands for the Producer Transaction Statement. */
function taxIdLetter({ review, addressee, today, payments }: Case): Letter {
  if (review.get(c.reasonCode) !== "20" || payments.length === 0)
    return noLetter("No tax ID letter is needed", "It is for a payment that was overpaid under reason code 20.");
  const paragraphs = [
    formatDate(today),
    addressee,
    "We have corrected the taxpayer identification number on the applications and contracts below. What was paid under the incorrect number became an overpayment. The table shows each offset that has been taken toward it so far.",
    "The CCC-1099-G that you receive in January will count the corrected payments as income, and will leave out these offsets.",
    "Keep this letter, so that you can report the offsets to the IRS as an expense. You will get no other notice of them.",
    SIGNATURE_BLOCK,
  ];
  return letter("Correction of a taxpayer identification number", review, paragraphs, payments.flatMap(rowsOf));
}

/** 977 B, with or without overpayments. No tax ID is kept, so both are written in by hand. */
function taxIdMemorandum({ review, today, payments }: Case): Letter {
  if (!c.isOfTaxId(review) || payments.length === 0)
    return noLetter("No memorandum is needed", "It is for a payment that was reviewed with reason code 20 or 34.");
  const paragraphs = [
    formatDate(today),
    `To: Financial Management Division, Financial Services Center\nFrom: ${officeOf(ownPlace(review))}`,
    `The payments below were issued under an incorrect taxpayer identification number for ${review.get(c.deceasedName)}, customer ${review.get(c.deceased)}. Please correct the number under 62-FI 76 B, so that a corrected CCC-1099-G is issued.`,
    `Incorrect number: ${BLANK}      Correct number: ${BLANK}`,
  ];
  const rows = payments.flatMap((one) => rowsOf({ ...one, offsets: [] }));
  return letter("Request to correct a taxpayer identification number", review, paragraphs, rows);
}

export function reviewLetter(id: string, facts: Case): Letter {
  if (!facts.review.isFilled(c.stateReviewed))
    return noLetter("The review is not complete", "Letters are drawn up once the State has completed it.");
  return id === "determination"
    ? determination(facts)
    : (id === "tax-id-letter" ? taxIdLetter : taxIdMemorandum)(facts);
}
