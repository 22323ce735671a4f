// The hold on a deceased producer's payments. Their record shows it as Death reviewed, which only the reviews set.
import { customerNumber, producerName } from "../../../core/calculation/program.js";
import type { Column } from "../../../core/tables/columns.js";
import { CORRECTION_COLUMNS } from "../../../core/tables/corrections.js";
import { groupBy, pluck } from "../../../core/values/collections.js";
import { dayOf, type IsoDate } from "../../../core/values/dates.js";
import type { InputError } from "../../../core/values/problems.js";
import { futureDates } from "../../../payments/dates.js";
import { TIERS } from "../../../payments/holds.js";
import { members } from "../../../payments/registers/ownership.js";
import { dateOfDeath, deathReviewed, producers } from "../../../payments/registers/producers.js";
import { notify } from "../../../server/ledger/notify.js";
import { queueProducers } from "../../../server/ledger/queue.js";
import { findRecords, findRows, rowOf, saveRevisions } from "../../../server/ledger/records.js";
import type { RegisterHooks, Revision } from "../../../server/platform/register-hooks.js";
import type { RecordRow } from "../../../server/platform/schema.js";
import type { Stamp } from "../../../server/platform/services.js";
import type { Db, Tx } from "../../../server/platform/store.js";
import * as c from "../rules/columns.js";
import { COMPLETED, COUNTY_REVIEWED, deceasedReviews, TO_REVIEW } from "../rules/register.js";
import { type Death, matchLedger, newReview, OPENED } from "./matching.js";
import { holdNotices } from "./other-offices.js";

export async function reviewsOf(db: Db, customers: Iterable<string>): Promise<Map<string, RecordRow[]>> {
  return groupBy(await findRecords(db, deceasedReviews, "producer", customers), ({ producer }) => producer);
}

/** 1-CM 976 A: the reviews are complete, and have not found the person ineligible for further payments. */
function isCleared(review: RecordRow): boolean {
  const row = rowOf(deceasedReviews, review);
  return review.status === COMPLETED && (c.isOfPayment(row) || !c.isImproper(row));
}

/** Someone whose death is not cleared: the producer, or an owner at any tier in each entity's latest year on file. */
export async function unreviewedDeathIn(db: Db, customer: string): Promise<string | undefined> {
  const parties = new Set([customer]);
  for (let tier = 1; tier < TIERS; tier++) {
    const owners = await findRecords(db, members, "producer", parties);
    for (const { producer, year, related } of owners)
      if (!owners.some((other) => other.producer === producer && other.year > year)) parties.add(related);
  }
  return (await findRows(db, producers, "producer", parties))
    .find((row) => row.isFilled(dateOfDeath) && row.peek(deathReviewed) !== "Yes")
    ?.get(customerNumber);
}

/** Brings these producers' records into line with their reviews, and runs the payment process for any that change. */
export async function updateHolds(tx: Tx, customers: readonly string[], stamp: Stamp): Promise<void> {
  const { db } = tx;
  const reviews = await reviewsOf(db, customers);
  const revisions = (await findRecords(db, producers, "producer", reviews.keys())).flatMap((before): Revision[] => {
    const [row, own] = [rowOf(producers, before), reviews.get(before.producer) ?? []];
    const reviewed = own.every(isCleared) ? "Yes" : "No";
    // A death that proved to be a mistake has been taken off the producer's record, and stays off.
    if (row.peek(deathReviewed) === reviewed || (reviewed === "Yes" && !row.isFilled(dateOfDeath))) return [];
    row.set(deathReviewed, reviewed);
    if (!row.isFilled(dateOfDeath)) row.set(dateOfDeath, own[0] && rowOf(deceasedReviews, own[0]).get(c.listedDeath));
    const action = reviewed === "Yes" ? "Released by the deceased reviews" : "Held for the deceased reviews";
    return [{ register: producers, before, row, place: before.place, status: before.status, action }];
  });
  const saved = await saveRevisions(db, revisions, stamp);
  await queueProducers(db, pluck(saved, "producer"));
  for (const [reviewed, own] of groupBy(saved, (one) => rowOf(producers, one).get(deathReviewed)))
    await notify(tx, await holdNotices(db, own, reviewed === "No"), stamp);
}

/** The review of the death itself: a new one, or the person's earlier one opened again. */
export async function reviewOfDeath(db: Db, death: Death, stored: readonly RecordRow[]): Promise<Revision> {
  const review = newReview(death);
  const before = stored.find((one) => !c.isOfPayment(rowOf(deceasedReviews, one)));
  if (before) {
    const row = rowOf(deceasedReviews, before);
    row.set(c.listedDeath, death.date);
    for (const column of [c.countyReviewed, c.stateReviewed, ...CORRECTION_COLUMNS]) row.set(column, undefined);
    return { ...review, before, row, place: before.place };
  }
  const [namesake] = await findRecords(db, deceasedReviews, "key", [review.row.key(deceasedReviews.key)]);
  return namesake ? newReview({ ...death, name: `${death.name.slice(0, 100)} (${death.customer})` }) : review;
}

/** The reviews of payments take a corrected date of death. One that now falls before the death goes back to the county. */
function redated(stored: readonly RecordRow[], date: IsoDate): Revision[] {
  return stored.flatMap((before): Revision[] => {
    const row = rowOf(deceasedReviews, before);
    if (!c.isOfPayment(row) || row.get(c.listedDeath) === date) return [];
    row.set(c.listedDeath, date);
    const isUndone = c.isBeforeDeath(row) && before.status === COUNTY_REVIEWED;
    if (isUndone)
      for (const column of [c.countyReviewed, c.reasonCode, c.overpaymentAmount] as Column[])
        row.set(column, undefined);
    return [
      {
        register: deceasedReviews,
        before,
        row,
        place: before.place,
        status: isUndone ? TO_REVIEW : before.status,
        action: "Date of death corrected",
      },
    ];
  });
}

/** A date of death that is typed in Producers holds payments by itself, before its review is opened. */
export async function tellOfDeaths(tx: Tx, revisions: readonly Revision[], stamp: Stamp): Promise<void> {
  const opened = revisions.filter(({ row, action }) => action === OPENED && !c.isOfPayment(row));
  const people = opened.map(({ row, place }) => ({ producer: row.get(c.deceased), place }));
  await notify(tx, await holdNotices(tx.db, people, true), stamp);
}

/** For Producers: a new date of death opens its reviews, and none can be cleared while they hold payments. */
export const reviseDeaths: NonNullable<RegisterHooks["revise"]> = async (db, asked, stamp) => {
  const [revisions, faults]: [Revision[], InputError[]] = [[...asked], []];
  const changed = asked.filter(
    ({ row, before }) =>
      row.peek(dateOfDeath) !== (before && !before.removed ? rowOf(producers, before).peek(dateOfDeath) : undefined) ||
      (row.isFilled(dateOfDeath) && !row.isFilled(deathReviewed)),
  );
  const reviews = await reviewsOf(
    db,
    changed.map(({ row }) => row.get(customerNumber)),
  );
  const opened = new Set<string>();
  for (const { row, place } of changed) {
    const [customer, date] = [row.get(customerNumber), row.peek(dateOfDeath)];
    const stored = reviews.get(customer) ?? [];
    if (!date && !stored.every(isCleared))
      faults.push(
        row.error(
          dateOfDeath,
          "The death is under review.",
          "Keep the date. If it is a mistake, complete the reviews with reason code 34 first.",
        ),
      );
    faults.push(...futureDates(row, [dateOfDeath], dayOf(stamp.at), "Correct the date."));
    row.set(deathReviewed, date && "No");
    if (!date) continue;
    const name = row.get(producerName);
    const repeated = opened.has(place + name);
    opened.add(place + name);
    const death = { customer, date, place, name: repeated ? `${name.slice(0, 100)} (${customer})` : name };
    const rows = stored.map((one) => rowOf(deceasedReviews, one));
    revisions.push(
      await reviewOfDeath(db, death, stored),
      ...(await matchLedger(db, death, [], rows)).revisions,
      ...redated(stored, date),
    );
  }
  return { revisions, faults };
};
