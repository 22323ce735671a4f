// An improper payment is owed once, whether its review or the correction of its account comes first.
import { customerNumber } from "../../../core/calculation/program.js";
import { waitingCorrection } from "../../../core/tables/corrections.js";
import { placeName } from "../../../core/tables/places.js";
import type { Row } from "../../../core/tables/row.js";
import { groupBy, pluck } from "../../../core/values/collections.js";
import { dayOf, fiscalYear } from "../../../core/values/dates.js";
import { addCents, asCents, type Cents, toCents } from "../../../core/values/money.js";
import { findRecords, rowOf } from "../../../server/ledger/records.js";
import type { RecordRow } from "../../../server/platform/schema.js";
import type { Stamp } from "../../../server/platform/services.js";
import type { Db } from "../../../server/platform/store.js";
import { currentPrincipal } from "../../receivables/rules/balance.js";
import { debtPrincipal, debtReference } from "../../receivables/rules/columns.js";
import { receivables } from "../../receivables/rules/receivables.js";
import type { NewReceivable } from "../../receivables/server/establish.js";
import { followCause, isNamed } from "../../receivables/server/follow.js";
import { findReceivables, postEvents, type Receivable, restore } from "../../receivables/server/receivable.js";
import * as c from "../rules/columns.js";
import { deceasedReviews } from "../rules/register.js";
import { type Paid, paidTo, UNSIGNED } from "./ledger.js";

export const referenceOf = ({ id }: RecordRow): string => `DMF-${id}`;

export function paymentOf(review: Row, paid: readonly Paid[]): Paid | undefined {
  return paid.find(({ id }) => String(id) === review.peek(c.ledgerPayment));
}

interface Finding {
  readonly payment: Paid;
  readonly cents: Cents;
}

/** What one person's completed reviews found improper in an account. A debt that was withdrawn does not count. */
async function findingsOn(
  db: Db,
  account: number,
  reviews: readonly RecordRow[],
  paid: readonly Paid[],
): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const review of reviews) {
    const row = rowOf(deceasedReviews, review);
    const payment = paymentOf(row, paid);
    if (payment?.account !== account || !row.isFilled(c.established)) continue;
    const key = `${payment.county.slice(0, 2)}|${payment.county.slice(2)}|${referenceOf(review)}|`;
    const [debt] = await findRecords(db, receivables, "key", [key], { removedToo: true });
    if (!debt?.removed && debt?.status !== "Withdrawn")
      findings.push({ payment, cents: toCents(row.get(c.overpaymentAmount)) });
  }
  return findings;
}

/**
 * From the first of these findings on: how much of the person's money they cover, and how much of it overpayments have
 * taken. A payment that restores an overpayment is no further money.
 */
function claimsOn(findings: readonly Finding[], paid: readonly Paid[]): { improper: number; overpaid: number } {
  const since = Math.min(...findings.map(({ payment }) => payment.id));
  const own = paid.filter(({ account, id }) => account === findings[0]?.payment.account && id >= since);
  let [received, overpaid] = [0, 0];
  for (const { part, restored } of own) {
    const undone = Math.min(overpaid, restored);
    received += Math.max(0, part) - undone;
    overpaid += Math.max(0, -part) - undone;
  }
  return { improper: Math.min(received, addCents(pluck(findings, "cents"))), overpaid };
}

/**
 * Brings the debts of these reviews, whose findings have just been approved and saved, into line with them. What an
 * overpayment has already taken to receivables is left out.
 */
export async function followFindings(db: Db, approved: readonly RecordRow[], stamp: Stamp): Promise<void> {
  for (const [person, own] of groupBy(approved, ({ producer }) => producer)) {
    const [paid, stored] = [await paidTo(db, person), await findRecords(db, deceasedReviews, "producer", [person])];
    const waiting = new Set(pluck(own, "id"));
    for (const review of own) {
      const row = rowOf(deceasedReviews, review);
      const payment = paymentOf(row, paid);
      let principal: number = row.isFilled(c.established) ? toCents(row.get(c.overpaymentAmount)) : 0;
      if (payment && principal > 0) {
        const earlier = stored.filter(({ id }) => !waiting.has(id));
        const findings = await findingsOn(db, payment.account, earlier, paid);
        const { improper, overpaid } = claimsOn([...findings, { payment, cents: asCents(principal) }], paid);
        principal = improper - Math.max(overpaid, claimsOn(findings, paid).improper);
      }
      waiting.delete(review.id);
      const named = { county: payment?.county ?? review.place, reference: referenceOf(review) };
      const owed = principal > 0 ? receivableOf(review, row, payment, asCents(principal)) : undefined;
      await followCause(db, named, owed, "The deceased review was corrected", stamp);
    }
  }
}

/** The debt that a review's payee owes under it, if there is one. */
export async function debtOf(db: Db, review: RecordRow): Promise<Receivable | undefined> {
  const debts = await findReceivables(db, "producer", [review.related]);
  return debts.find((debt) => isNamed(debt, referenceOf(review)));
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

/** Takes out of the debts of overpayments whatever a deceased review has already made a debt. */
export async function lessImproperPayments(db: Db, debts: readonly NewReceivable[]): Promise<NewReceivable[]> {
  const payees = debts.flatMap(({ customer, overpayment }) => (overpayment ? [customer] : []));
  const reviews = groupBy(await findRecords(db, deceasedReviews, "related", payees), ({ related }) => related);
  const owedAlready = new Map<number, number>();
  const left: NewReceivable[] = [];
  for (const debt of debts) {
    const { overpayment, customer, principal } = debt;
    const claimed = overpayment
      ? (owedAlready.get(overpayment) ?? (await claimedOf(db, overpayment, reviews.get(customer) ?? [])))
      : 0;
    if (overpayment) owedAlready.set(overpayment, Math.max(0, claimed - principal));
    if (principal > claimed) left.push({ ...debt, principal: asCents(principal - claimed) });
  }
  return left;
}

/** Only the deceased's own part of an overpayment can be the same money. */
async function claimedOf(db: Db, overpayment: number, reviews: readonly RecordRow[]): Promise<number> {
  let claimed = 0;
  for (const [person, own] of groupBy(reviews, ({ producer }) => producer)) {
    const paid = await paidTo(db, person);
    const sent = paid.find(({ id }) => id === overpayment);
    if (!sent) continue;
    const before = paid.filter(({ id }) => id < overpayment);
    const { improper, overpaid } = claimsOn(await findingsOn(db, sent.account, own, before), before);
    claimed += Math.min(-sent.part, Math.max(0, improper - overpaid));
  }
  return claimed;
}

/** The reviews that have found these payees improperly paid, by whose death each is of. */
async function improperReviews(db: Db, payees: Iterable<string>): Promise<Map<string, RecordRow[]>> {
  const reviews = await findRecords(db, deceasedReviews, "related", payees);
  return groupBy(
    reviews.filter((one) => rowOf(deceasedReviews, one).isFilled(c.established)),
    ({ producer }) => producer,
  );
}

/** By unsigned payment: how much of the overpayment that it restores was improper too, and so stays owed. */
export async function stillImproper(db: Db, payees: Iterable<string>): Promise<Map<number, number>> {
  const parts = new Map<number, number>();
  for (const [person, own] of await improperReviews(db, payees)) {
    const paid = await paidTo(db, person, UNSIGNED);
    for (const { id, account, restored } of paid.filter(({ status }) => UNSIGNED.includes(status))) {
      const before = paid.filter((one) => one.id < id);
      const { improper, overpaid } = claimsOn(await findingsOn(db, account, own, before), before);
      const part = Math.min(improper, overpaid) - Math.max(0, overpaid - restored);
      if (part > 0) parts.set(id, (parts.get(id) ?? 0) + part);
    }
  }
  return parts;
}

/** Whether a receivable is a review's, and an overpayment that still stands has since left it out. */
export async function isLeftOutOfOverpayment(db: Db, debt: Row): Promise<boolean> {
  const reviews = [...(await improperReviews(db, [debt.get(customerNumber)])).values()].flat();
  const review = reviews.find((one) => referenceOf(one) === debt.get(debtReference));
  if (!review) return false;
  const [row, paid] = [rowOf(deceasedReviews, review), await paidTo(db, review.producer)];
  const payment = paymentOf(row, paid);
  if (!payment) return false;
  const leftOutOfReview = toCents(row.get(c.overpaymentAmount)) - toCents(debt.get(debtPrincipal));
  return claimsOn([{ payment, cents: payment.part }], paid).overpaid > leftOutOfReview;
}

/** What must happen before a review's debt is right again, while a correction of the review is on its way. */
export async function reviewCorrections(db: Db, debt: Row): Promise<string[]> {
  const reviews = await findRecords(db, deceasedReviews, "related", [debt.get(customerNumber)]);
  const review = reviews.find((one) => isNamed({ row: debt }, referenceOf(one)));
  const row = review && rowOf(deceasedReviews, review);
  if (row?.isFilled(waitingCorrection))
    return ["Wait until the State office has decided on the correction of its deceased review."];
  return row && c.isBeforeDeath(row) && !(await isLeftOutOfOverpayment(db, debt))
    ? [
        "The date of death has changed. Wait until county and State have reviewed the death again, which withdraws this debt.",
      ]
    : [];
}

export const BEFORE_DEATH = "Paid before the corrected date of death";

/** Once county and State have reviewed a corrected date of death, a payment made in life is no debt, and one made after it is again. */
export async function followDateOfDeath(db: Db, person: string, stamp: Stamp): Promise<void> {
  for (const review of await findRecords(db, deceasedReviews, "producer", [person])) {
    const row = rowOf(deceasedReviews, review);
    const debt = row.isFilled(c.established) && (await debtOf(db, review));
    if (!debt) continue;
    const [date, cents] = [dayOf(stamp.at), currentPrincipal(debt.row, debt.events)];
    if (!c.isBeforeDeath(row)) restore(debt, BEFORE_DEATH, date);
    else if (cents > 0 && !(await isLeftOutOfOverpayment(db, debt.row)))
      debt.add({ type: "correction", date, cents, note: BEFORE_DEATH });
    await postEvents(db, [debt], stamp);
  }
}
