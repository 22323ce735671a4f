// What became of a completed review: its letters, and what has been collected.
import type { Row } from "../../../core/tables/row.js";
import { pluck } from "../../../core/values/collections.js";
import type { IsoDate } from "../../../core/values/dates.js";
import { addCents, asCents, centsText, toDollars } from "../../../core/values/money.js";
import { addressee, type Letter } from "../../../payments/letters.js";
import { producers } from "../../../payments/registers/producers.js";
import { findRecords, findRows, rowOf } from "../../../server/ledger/records.js";
import type { RecordRow } from "../../../server/platform/schema.js";
import type { Db } from "../../../server/platform/store.js";
import { currentCollections, sumOfType } from "../../receivables/rules/balance.js";
import { overpaymentId } from "../../receivables/rules/columns.js";
import { isNamed } from "../../receivables/server/follow.js";
import { type Receivable, findReceivables } from "../../receivables/server/receivable.js";
import * as c from "../rules/columns.js";
import { type ReviewedPayment, reviewLetter } from "../rules/letters.js";
import { COMPLETED, deceasedReviews } from "../rules/register.js";
import { paymentOf, referenceOf } from "./findings.js";
import { paidTo } from "./ledger.js";

function receivableOf(review: RecordRow, debts: readonly Receivable[]): Receivable | undefined {
  return debts.find((debt) => debt.record.producer === review.related && isNamed(debt, referenceOf(review)));
}

/** The Collected Amount of 1-CM 1006 E. */
export async function showCollected(db: Db, rows: readonly Row[]): Promise<void> {
  const owed = new Map(
    rows.filter((row) => row.isFilled(c.established)).map((row) => [row.key(deceasedReviews.key), row]),
  );
  const reviews = await findRecords(db, deceasedReviews, "key", owed.keys());
  const debts = await findReceivables(db, "producer", new Set(pluck(reviews, "related")));
  for (const review of reviews) {
    const events = receivableOf(review, debts)?.events ?? [];
    const received = addCents([sumOfType(currentCollections(events), "collection"), sumOfType(events, "offset")]);
    const kept = asCents(received - sumOfType(events, "refund"));
    owed.get(review.key)?.set(c.collected, kept > 0 ? toDollars(kept) : undefined);
  }
}

export async function letterOf(db: Db, id: string, record: RecordRow, review: Row, today: IsoDate): Promise<Letter> {
  const completed = (await findRecords(db, deceasedReviews, "producer", [record.producer]))
    .filter(({ status, related }) => status === COMPLETED && related === record.related)
    .sort((a, b) => a.id - b.id);
  const [debts, paid] = [await findReceivables(db, "producer", [record.related]), await paidTo(db, record.producer)];
  const unlisted = new Set(debts);
  const payments = completed.flatMap((one): ReviewedPayment[] => {
    const row = rowOf(deceasedReviews, one);
    if (!c.isOfPayment(row) || !row.agrees(review, c.reasonCode)) return [];
    // Where the account was corrected before the review, the debt is that overpayment's.
    const payment = paymentOf(row, paid);
    const onAccount = paid.filter(({ account }) => account === payment?.account).map(({ id }) => String(id));
    const offsets = debts
      .filter((debt) => debt === receivableOf(one, debts) || onAccount.includes(debt.row.peek(overpaymentId) ?? ""))
      .flatMap((debt) => (unlisted.delete(debt) ? debt.events : []))
      .filter(({ type }) => type === "offset")
      .map(({ date, note, cents }) => ({ date, label: `Offset from ${note}`, amount: centsText(cents) }));
    return [{ review: row, unit: payment?.unit, offsets }];
  });
  const customer = record.related || record.producer;
  const [producer] = await findRows(db, producers, "producer", [customer]);
  return reviewLetter(id, { review, today, payments, addressee: addressee(customer, producer) });
}
