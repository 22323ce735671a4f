// An improper payment is owed once, whether its review or the correction of its account comes first.
import { customerNumber } from "../../../core/calculation/program.js";
import { waitingCorrection } from "../../../core/tables/corrections.js";
import { placeName } from "../../../core/tables/places.js";
import type { Row } from "../../../core/tables/row.js";
import { pluck } from "../../../core/values/collections.js";
import { dayOf, fiscalYear } from "../../../core/values/dates.js";
import { asCents, type Cents, NO_CENTS, toCents } from "../../../core/values/money.js";
import { findRecords, rowOf } from "../../../server/ledger/records.js";
import type { RecordRow } from "../../../server/platform/schema.js";
import type { Stamp } from "../../../server/platform/services.js";
import type { Db } from "../../../server/platform/store.js";
import { overpaymentId } from "../../receivables/rules/columns.js";
import type { NewReceivable } from "../../receivables/server/establish.js";
import { followCause, isNamed } from "../../receivables/server/follow.js";
import { establishLeftOut } from "../../receivables/server/overpayments.js";
import { findReceivables, lower, postEvents } from "../../receivables/server/receivable.js";
import * as c from "../rules/columns.js";
import { deceasedReviews } from "../rules/register.js";
import {
  AFTER_DEATH,
  BEFORE_DEATH,
  claimsOn,
  debtOf,
  findingsOn,
  improperIn,
  lastCorrection,
  paymentOf,
  referenceOf,
  REVIEW_CORRECTED,
} from "./findings.js";
import { type Paid, paidTo } from "./ledger.js";

/** A change in what one review finds improper. */
interface Change {
  readonly review: RecordRow;
  readonly was: Cents;
  readonly now: Cents;
  /** The person's other reviews, as their debts stand. */
  readonly others: readonly RecordRow[];
  readonly note: string;
}

/**
 * An account owes the larger of what was improper and what was overpaid. The review's own debt takes a change in that, but
 * stays between nothing and its finding. The rest goes to the overpayments that left it out, or comes off the other debts.
 */
async function principalAfter(
  db: Db,
  change: Change,
  payment: Paid,
  paid: readonly Paid[],
  stamp: Stamp,
): Promise<number> {
  const { review, was, now } = change;
  const others = await findingsOn(db, payment.account, change.others, paid);
  const owedWith = (cents: Cents): number =>
    Math.max(...Object.values(claimsOn([...others, { payment, cents }], paid)));
  const due = ((await debtOf(db, review))?.principal ?? 0) + owedWith(now) - owedWith(was);
  const overpayments = paid.filter(({ account, part }) => account === payment.account && part < 0).reverse();
  if (due > now) return due - (await establishLeftOut(db, pluck(overpayments, "id"), due - now, stamp));
  if (due >= 0) return due;
  const ofOverpayments = (await findReceivables(db, "producer", [payment.customer])).filter(({ row }) =>
    overpayments.some(({ id }) => row.peek(overpaymentId) === String(id)),
  );
  const debts = [...others.flatMap(({ debt }) => debt ?? []), ...ofOverpayments];
  lower(debts, -due, REVIEW_CORRECTED, dayOf(stamp.at));
  await postEvents(db, debts, stamp);
  return 0;
}

async function follow(db: Db, change: Change, stamp: Stamp): Promise<void> {
  const { review, now, note } = change;
  const [row, paid] = [rowOf(deceasedReviews, review), await paidTo(db, review.producer)];
  const payment = paymentOf(row, paid);
  const principal = payment ? await principalAfter(db, change, payment, paid, stamp) : now;
  const named = { county: payment?.county ?? review.place, reference: referenceOf(review) };
  const owed = principal > 0 ? receivableOf(review, row, payment, asCents(principal)) : undefined;
  await followCause(db, named, owed, note, stamp);
}

function foundIn(review: Row): Cents {
  return review.isFilled(c.established) ? toCents(review.get(c.overpaymentAmount)) : NO_CENTS;
}

/** Brings debts into line with findings that have just been approved and saved. `before` are those reviews as they were. */
export async function followFindings(db: Db, before: readonly RecordRow[], stamp: Stamp): Promise<void> {
  for (const [at, old] of before.entries()) {
    const stored = await findRecords(db, deceasedReviews, "producer", [old.producer]);
    const review = stored.find(({ id }) => id === old.id) as RecordRow;
    const waiting = new Map(before.slice(at).map((one) => [one.id, one]));
    const others = stored.filter((one) => one !== review).map((one) => waiting.get(one.id) ?? one);
    const was = improperIn(rowOf(deceasedReviews, old), await debtOf(db, old));
    await follow(
      db,
      { review, was, now: foundIn(rowOf(deceasedReviews, review)), others, note: REVIEW_CORRECTED },
      stamp,
    );
  }
}

/** Once county and State have reviewed a corrected date of death, a payment made in life is no debt, and one made after it is again. */
export async function followDateOfDeath(db: Db, person: string, stamp: Stamp): Promise<void> {
  const stored = await findRecords(db, deceasedReviews, "producer", [person]);
  for (const review of stored) {
    const [row, debt] = [rowOf(deceasedReviews, review), await debtOf(db, review)];
    if (!debt) continue;
    const was = improperIn(row, debt);
    const now = c.isBeforeDeath(row) ? NO_CENTS : lastCorrection(debt) === BEFORE_DEATH ? foundIn(row) : was;
    const [others, note] = [stored.filter((one) => one !== review), now > 0 ? AFTER_DEATH : BEFORE_DEATH];
    if (now !== was) await follow(db, { review, was, now, others, note }, stamp);
  }
}

function receivableOf(
  review: RecordRow,
  row: Row,
  payment: Paid | undefined,
  principal: Cents,
): Omit<NewReceivable, "county" | "reference"> {
  const disbursed = payment?.date ?? row.get(c.paymentDate);
  // The finding is the recording county's to read, and another county reads the remarks of its own debts.
  const isElsewhere = payment && payment.county !== review.place;
  return {
    customer: row.get(c.payee),
    origin: payment?.program ?? (row.peek(c.programName) ?? row.peek(c.programCode) ?? "Not stated").slice(0, 40),
    year: payment?.year ?? Number(row.peek(c.paymentYear) ?? fiscalYear(disbursed)),
    unit: payment?.unit,
    principal,
    cause: "Payment to the deceased",
    disbursed,
    remarks: isElsewhere
      ? `A deceased review that ${placeName(review.place)} keeps found this payment improper. Ask that office for the finding.`
      : `Paid after the death of ${row.get(c.deceasedName)}. Reason code ${row.get(c.reasonCode)} (1-CM 1005).`,
  };
}

/** What must happen before a review's debt is right again, while a correction of the review is on its way. */
export async function reviewCorrections(db: Db, debt: Row): Promise<string[]> {
  const reviews = await findRecords(db, deceasedReviews, "related", [debt.get(customerNumber)]);
  const review = reviews.find((one) => isNamed({ row: debt }, referenceOf(one)));
  const row = review && rowOf(deceasedReviews, review);
  if (row?.isFilled(waitingCorrection))
    return ["Wait until the State office has decided on the correction of its deceased review."];
  return row && c.isBeforeDeath(row)
    ? [
        "The date of death has changed. Wait until county and State have reviewed the death again, which withdraws this debt.",
      ]
    : [];
}
