// What deceased reviews have found improper, and how much of that money overpayments claim too.
import { customerNumber } from "../../../core/calculation/program.js";
import type { Row } from "../../../core/tables/row.js";
import { groupBy, pluck } from "../../../core/values/collections.js";
import { addCents, asCents, type Cents, NO_CENTS, toCents } from "../../../core/values/money.js";
import { findRecords, rowOf } from "../../../server/ledger/records.js";
import type { RecordRow } from "../../../server/platform/schema.js";
import type { Db } from "../../../server/platform/store.js";
import { debtPrincipal, debtReference } from "../../receivables/rules/columns.js";
import type { NewReceivable } from "../../receivables/server/establish.js";
import { isNamed } from "../../receivables/server/follow.js";
import { findReceivables, type Receivable } from "../../receivables/server/receivable.js";
import * as c from "../rules/columns.js";
import { deceasedReviews } from "../rules/register.js";
import { type Paid, paidTo, UNSIGNED } from "./ledger.js";

export const referenceOf = ({ id }: RecordRow): string => `DMF-${id}`;

export function paymentOf(review: Row, paid: readonly Paid[]): Paid | undefined {
  return paid.find(({ id }) => String(id) === review.peek(c.ledgerPayment));
}

/** The debt that a review's payee owes under it, if there is one. */
export async function debtOf(db: Db, review: RecordRow): Promise<Receivable | undefined> {
  const debts = await findReceivables(db, "producer", [review.related]);
  return debts.find((debt) => isNamed(debt, referenceOf(review)));
}

/** The notes on a debt that has followed a corrected date of death or review. */
export const BEFORE_DEATH = "Paid before the corrected date of death";
export const AFTER_DEATH = "Paid after the corrected date of death";
export const REVIEW_CORRECTED = "The deceased review was corrected";

/** The note of the last entry that changed a debt's principal. */
export function lastCorrection({ events }: Receivable): string | undefined {
  return events.findLast(({ type }) => type === "correction")?.note;
}

/** What a review found improper. It no longer counts once its debt is withdrawn, or if it was paid in life and has no debt. */
export function improperIn(review: Row, debt: Receivable | undefined): Cents {
  const isWithdrawn = debt?.record.status === "Withdrawn" && lastCorrection(debt) !== REVIEW_CORRECTED;
  const isVoid = isWithdrawn || (c.isBeforeDeath(review) && !debt?.principal);
  return review.isFilled(c.established) && !isVoid ? toCents(review.get(c.overpaymentAmount)) : NO_CENTS;
}

export interface Finding {
  readonly payment: Paid;
  readonly cents: Cents;
  readonly debt?: Receivable;
}

/** What one person's completed reviews found improper in an account. */
export async function findingsOn(
  db: Db,
  account: number,
  reviews: readonly RecordRow[],
  paid: readonly Paid[],
): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const review of reviews) {
    const row = rowOf(deceasedReviews, review);
    const payment = paymentOf(row, paid);
    if (payment?.account !== account) continue;
    const debt = await debtOf(db, review);
    const cents = improperIn(row, debt);
    if (cents > 0) findings.push({ payment, cents, debt });
  }
  return findings;
}

/**
 * From the first of these findings on: how much of the person's money they cover, and how much of it overpayments have
 * taken. A payment that restores an overpayment is no further money.
 */
export function claimsOn(findings: readonly Finding[], paid: readonly Paid[]): { improper: number; overpaid: number } {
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
