// Reviews of payments to people who are listed as deceased (1-CM 976-1011).
import {
  CORRECTION_COLUMNS,
  correctionActions,
  PROPOSE_CORRECTION,
  waitingCorrection,
} from "../../../core/tables/corrections.js";
import { countyCode, stateCode } from "../../../core/tables/places.js";
import type { InputError } from "../../../core/values/problems.js";
import type { Register, RegisterAction } from "../../../core/tables/register.js";
import type { Row } from "../../../core/tables/row.js";
import * as c from "./columns.js";

export const TO_REVIEW = "To review";
export const SENT_BACK = "Sent back";
export const COUNTY_REVIEWED = "County reviewed";
export const COMPLETED = "Completed";

function* findingFaults(row: Row): Iterable<InputError> {
  const [reason, overpaid] = [row.peek(c.reasonCode), row.peek(c.overpaymentAmount)];
  if (reason?.endsWith("8") && !row.isFilled(c.explanation))
    yield row.error(c.explanation, `Reason code ${reason} needs an explanation.`, "Say what was found and done.");
  if (!overpaid) return;
  if (!c.isImproper(row) || !c.isOfPayment(row))
    yield row.error(
      c.overpaymentAmount,
      "Only a payment with a reason code from 20 to 28 is overpaid.",
      "Clear the amount in the sheet, or correct the code.",
    );
  else if (overpaid.gt(row.get(c.paymentAmount)))
    yield row.error(
      c.overpaymentAmount,
      "It is more than the payment.",
      "Enter no more than was paid, or leave it blank.",
    );
}

export const countyReview: RegisterAction = {
  id: "county-review",
  label: "Complete county review",
  roles: ["county"],
  from: [TO_REVIEW, SENT_BACK],
  to: COUNTY_REVIEWED,
  awaited: true,
  inputs: [c.reasonCode, c.overpaymentAmount, c.explanation],
  writes: [c.countyReviewed],
  apply: (row, _, today) => row.set(c.countyReviewed, today),
  *check(row) {
    if (!row.isFilled(c.reasonCode)) yield row.blank(c.reasonCode);
    yield* findingFaults(row);
  },
};

export const stateReview: RegisterAction = {
  id: "state-review",
  label: "Complete State review",
  roles: ["state"],
  from: [COUNTY_REVIEWED],
  to: COMPLETED,
  awaited: true,
  secondTo: countyReview,
  writes: [c.stateReviewed, c.sentBack],
  apply(row, _, today) {
    row.set(c.stateReviewed, today);
    row.set(c.sentBack, undefined);
  },
};

export const sendBack: RegisterAction = {
  id: "send-back",
  label: "Send back",
  roles: ["state"],
  from: [COUNTY_REVIEWED, COMPLETED],
  to: SENT_BACK,
  inputs: [c.sentBack],
  writes: [c.overpaymentAmount, ...CORRECTION_COLUMNS],
  apply(row) {
    for (const one of CORRECTION_COLUMNS) row.set(one, undefined);
    // The whole amount follows from the reason code, which may now change.
    const whole = row.peek(c.attributed) ?? row.peek(c.paymentAmount);
    if (whole && row.peek(c.overpaymentAmount)?.eq(whole)) row.set(c.overpaymentAmount, undefined);
  },
  *check(row) {
    if (row.isFilled(c.established))
      yield row.error(
        c.established,
        "The overpayment is already a debt.",
        `Choose ${PROPOSE_CORRECTION} on this review, and the debt will follow.`,
      );
  },
};

/** A finding is the State's to approve, and so is its correction (1-CM 1009). */
const CORRECTIONS = correctionActions({
  roles: ["county", "state"],
  approvers: ["state"],
  statuses: [COMPLETED],
  entries: [c.reasonCode, c.overpaymentAmount, c.explanation, c.statedPayee],
  addable: [c.overpaymentAmount, c.explanation, c.statedPayee],
  follow(row, before) {
    if (!c.isImproper(row) && row.agrees(before, c.overpaymentAmount)) row.set(c.overpaymentAmount, undefined);
  },
  *check(row, before) {
    if (row.isFilled(c.ledgerPayment) && !row.agrees(before, c.statedPayee))
      yield row.error(c.statedPayee, "The ledger made this payment, so its payee is known.", "Leave it blank.");
    yield* findingFaults(row);
  },
});

const PAYMENT = [c.payeeName, c.programName, c.paymentDate, c.paymentAmount, c.paymentNumber];

export const deceasedReviews: Register = {
  id: "deceased-reviews",
  title: "Deceased reviews",
  summary: "Deaths, and payments made after them. Further payments are held until county and State have reviewed each.",
  family: "Producers",
  columns: [
    stateCode,
    countyCode,
    c.deceasedName,
    c.listedDeath,
    ...PAYMENT,
    c.reasonCode,
    c.overpaymentAmount,
    c.explanation,
    c.statedCustomer,
    c.statedPayee,
    c.masterFileName,
    c.programCode,
    c.paymentYear,
  ],
  key: [stateCode, countyCode, c.deceasedName, ...PAYMENT],
  headline: [c.reasonCode, c.overpaymentAmount, c.sentBack, waitingCorrection],
  derived: [
    c.deceased,
    c.payee,
    c.ledgerPayment,
    c.attributed,
    c.quarter,
    c.countyReviewed,
    c.stateReviewed,
    c.sentBack,
    c.established,
    c.collected,
    ...CORRECTION_COLUMNS,
  ],
  editors: ["county", "state"],
  producer: c.deceased,
  related: c.payee,
  lifeCycle: {
    statuses: [TO_REVIEW, SENT_BACK, COUNTY_REVIEWED, COMPLETED],
    afterChange: { [TO_REVIEW]: TO_REVIEW, [SENT_BACK]: SENT_BACK, [COUNTY_REVIEWED]: TO_REVIEW },
    // One person could otherwise lift a hold. A mistaken listing is closed with reason code 34.
    removable: [],
    actions: [countyReview, stateReview, sendBack, ...CORRECTIONS],
    // 1-CM 1010 D
    progress: {
      "Total required": [TO_REVIEW, SENT_BACK, COUNTY_REVIEWED, COMPLETED],
      "Completed: county": [COUNTY_REVIEWED, COMPLETED],
      "Completed: State": [COMPLETED],
      "Pending: county": [TO_REVIEW, SENT_BACK],
      "Pending: State": [COUNTY_REVIEWED],
    },
  },
  *check(row) {
    if (PAYMENT.some((one) => row.isFilled(one))) {
      yield* [c.paymentDate, c.paymentAmount].filter((one) => !row.isFilled(one)).map((one) => row.blank(one));
      if (c.isOfPayment(row) && row.get(c.paymentDate) < row.get(c.listedDeath))
        yield row.error(c.paymentDate, "It is before the date of death.", "Correct the date, or delete the row.");
    }
    yield* findingFaults(row);
  },
  documents: [
    { id: "determination", title: "Notice of determination", where: c.isImproper },
    { id: "tax-id-letter", title: "Tax ID letter", where: (row) => row.peek(c.reasonCode) === "20" },
    { id: "tax-id-memorandum", title: "Tax ID memorandum", where: c.isOfTaxId },
  ],
  views: [
    {
      id: "report",
      title: "DMF Review Report",
      where: c.isOfPayment,
      dated: c.paymentDate,
      columns: [
        stateCode,
        countyCode,
        c.deceasedName,
        c.masterFileName,
        c.listedDeath,
        c.payeeName,
        c.programCode,
        c.programName,
        c.paymentDate,
        c.quarter,
        c.paymentYear,
        c.paymentAmount,
        c.stateReviewed,
        c.countyReviewed,
        c.reasonCode,
        c.overpaymentAmount,
        c.established,
        c.collected,
        c.explanation,
      ],
    },
  ],
};
