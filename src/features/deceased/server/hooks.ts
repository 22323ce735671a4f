import type { Row } from "../../../core/tables/row.js";
import { groupBy } from "../../../core/values/collections.js";
import { dayOf, formatDate } from "../../../core/values/dates.js";
import { formatMoney } from "../../../core/values/money.js";
import type { InputError } from "../../../core/values/problems.js";
import { futureDates } from "../../../payments/dates.js";
import { producers } from "../../../payments/registers/producers.js";
import { notify } from "../../../server/ledger/notify.js";
import { findRecords, rowOf } from "../../../server/ledger/records.js";
import type { RegisterHooks, Revision } from "../../../server/platform/register-hooks.js";
import type { Stamp } from "../../../server/platform/services.js";
import type { Db } from "../../../server/platform/store.js";
import { establishReceivables } from "../../receivables/server/establish.js";
import * as c from "../rules/columns.js";
import { countyReview, deceasedReviews, sendBack, stateReview } from "../rules/register.js";
import { followDateOfDeath, receivablesOf } from "./debts.js";
import { letterOf, showCollected } from "./follow-up.js";
import { reviewOfDeath, reviewsOf, updateHolds } from "./hold.js";
import { type Death, identify, isSameListing, matchLedger, mayBeSame, nameKey, producerNamed } from "./matching.js";

function isOwed({ row }: Revision): boolean {
  return c.isImproper(row) && c.isOfPayment(row);
}

function deathIn({ row, place }: Revision): Death {
  return { customer: row.get(c.deceased), name: row.get(c.deceasedName), date: row.get(c.listedDeath), place };
}

/** Decides who owes an improper payment, and how much. */
async function assess(db: Db, { row, place }: Revision): Promise<InputError | undefined> {
  let part = row.peek(c.attributed);
  if (!part) {
    const name = row.peek(c.payeeName) ?? row.get(c.deceasedName);
    const direct = nameKey(name) === nameKey(row.get(c.deceasedName));
    const payee = row.peek(c.statedPayee) ?? (direct ? row.get(c.deceased) : await producerNamed(db, place, name));
    if (!payee || (await findRecords(db, producers, "producer", [payee])).length === 0)
      return row.error(c.statedPayee, "The payee was not found.", "Enter their number in the sheet, or add them.");
    row.set(c.payee, payee);
    if (payee === row.get(c.deceased)) part = row.get(c.paymentAmount);
  }
  const amount = row.peek(c.overpaymentAmount) ?? part;
  if (!amount)
    return row.error(c.overpaymentAmount, "The payment is not in the ledger.", "Enter the deceased's part of it.");
  if (part && amount.gt(part))
    return row.error(c.overpaymentAmount, `The deceased's part is ${formatMoney(part)}.`, "Enter that much or less.");
  row.set(c.overpaymentAmount, amount);
  return undefined;
}

/** Two improper reviews of one payment would make two debts. */
function doubleFaults({ row }: Revision, stored: readonly Row[]): InputError[] {
  if (stored.some((one) => one.isFilled(c.countyReviewed) && c.isImproper(one) && isSameListing(row, one)))
    return [
      row.error(
        c.reasonCode,
        "Another improper review is of the same amount on the same day.",
        "Send one back, to be closed with code 38.",
      ),
    ];
  const twin = stored.find(
    (one) => one.isFilled(c.countyReviewed) && c.isImproper(one) && c.isOfPayment(one) && mayBeSame(row, one),
  );
  if (!twin) return [];
  const payment = row.peek(c.ledgerPayment) ?? twin.get(c.ledgerPayment);
  return [
    row.error(
      c.reasonCode,
      `The improper ${formatMoney(twin.get(c.paymentAmount))} of ${formatDate(twin.get(c.paymentDate))} may be the same payment.`,
      `Send one back, to be closed with code 38. If they are two, its explanation must say "not payment ${payment}".`,
    ),
  ];
}

/** Completes one revision, or says why it cannot stand. */
async function complete(db: Db, revision: Revision, stamp: Stamp): Promise<InputError | undefined> {
  const { row, action } = revision;
  if (action === countyReview.label && isOwed(revision) && c.isBeforeDeath(row))
    return row.error(
      c.reasonCode,
      "The payment was made before the corrected date of death.",
      "Close it with reason code 30.",
    );
  if (action === countyReview.label) return isOwed(revision) ? assess(db, revision) : undefined;
  if (action === stateReview.label) {
    if (isOwed(revision)) row.set(c.established, dayOf(stamp.at));
    return undefined;
  }
  for (const column of [c.countyReviewed, c.stateReviewed]) row.set(column, undefined);
  if (action === sendBack.label) return undefined;
  const [future] = futureDates(row, [c.listedDeath, c.paymentDate], dayOf(stamp.at), "Correct the date.");
  return future ?? identify(db, revision);
}

export const deceasedHooks: RegisterHooks = {
  async revise(db, asked, stamp) {
    const [revisions, faults]: [Revision[], InputError[]] = [[...asked], []];
    for (const revision of asked) {
      const fault = await complete(db, revision, stamp);
      if (fault) faults.push(fault);
    }
    if (faults.length > 0) return { revisions, faults };

    const people = groupBy(asked, ({ row }) => row.get(c.deceased));
    const reviews = await reviewsOf(db, people.keys());
    for (const [person, own] of people) {
      const stored = reviews.get(person) ?? [];
      const rows = stored.map((one) => rowOf(deceasedReviews, one));
      if (own[0].action === "Entered" || own[0].action === "Changed") {
        const death = own.map(deathIn).reduce((first, one) => (one.date < first.date ? one : first));
        const found = await matchLedger(
          db,
          death,
          own.map(({ row }) => row),
          rows,
        );
        revisions.push(...found.revisions);
        faults.push(...found.faults);
        for (const [at, { row, before }] of own.entries())
          if (
            !before &&
            [...rows, ...own.slice(0, at).map((one) => one.row)].some((other) => isSameListing(row, other))
          )
            faults.push(
              row.error(
                c.paymentAmount,
                "This payment already has a review, with a name or program written differently.",
                "Delete the row. If they are two payments, give each its own payment number.",
              ),
            );
      }
      if (own[0].action === stateReview.label)
        faults.push(...own.filter(isOwed).flatMap((one) => doubleFaults(one, rows)));
      // After an improper payment, nothing more is paid until eligibility itself has been reviewed (1-CM 976 A).
      if (own[0].action === stateReview.label && own.some(isOwed) && rows.every(c.isOfPayment))
        revisions.push(await reviewOfDeath(db, deathIn(own[0]), stored));
    }
    return { revisions, faults };
  },

  async saved(tx, revisions, stamp) {
    const { db } = tx;
    const owed = revisions.filter((one) => one.action === stateReview.label && isOwed(one));
    const keys = owed.map(({ row }) => row.key(deceasedReviews.key));
    await establishReceivables(tx, await receivablesOf(db, await findRecords(db, deceasedReviews, "key", keys)), stamp);
    for (const { row, action } of revisions)
      if (action === stateReview.label && !c.isOfPayment(row)) await followDateOfDeath(db, row.get(c.deceased), stamp);
    await updateHolds(
      db,
      revisions.map(({ row }) => row.get(c.deceased)),
      stamp,
    );
    const notices = revisions
      .filter(({ action }) => action === sendBack.label)
      .map(({ row, place }) => ({
        place,
        register: deceasedReviews,
        text: `The State office sent back a review of ${row.get(c.deceasedName)}.`,
      }));
    await notify(tx, notices, stamp);
  },

  derive: showCollected,
  document: letterOf,
};
