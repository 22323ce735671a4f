import { APPROVE_CORRECTION } from "../../../core/tables/corrections.js";
import type { Row } from "../../../core/tables/row.js";
import { groupBy, pluck } from "../../../core/values/collections.js";
import { dayOf, formatDate } from "../../../core/values/dates.js";
import { formatMoney } from "../../../core/values/money.js";
import type { InputError } from "../../../core/values/problems.js";
import { futureDates } from "../../../payments/dates.js";
import { dateOfDeath, producers } from "../../../payments/registers/producers.js";
import { notify } from "../../../server/ledger/notify.js";
import { findRecords, findRows, rowOf, TYPED } from "../../../server/ledger/records.js";
import type { RegisterHooks, Revision } from "../../../server/platform/register-hooks.js";
import type { RecordRow } from "../../../server/platform/schema.js";
import type { Stamp } from "../../../server/platform/services.js";
import type { Db } from "../../../server/platform/store.js";
import * as c from "../rules/columns.js";
import { countyReview, deceasedReviews, sendBack, stateReview } from "../rules/register.js";
import { followDateOfDeath, followFindings } from "./debts.js";
import { letterOf, showCollected } from "./follow-up.js";
import { reviewOfDeath, reviewsOf, tellOfDeaths, updateHolds } from "./hold.js";
import { type Death, identify, isSameListing, matchLedger, mayBeSame, nameKey, producerNamed } from "./matching.js";
import { askAbout, debtNotice, debtsElsewhere } from "./other-offices.js";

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
      return row.error(
        c.statedPayee,
        "The payee was not found among the producers on file.",
        "Enter their Payee customer number. If they are not in Producers, add them first.",
      );
    row.set(c.payee, payee);
    if (payee === row.get(c.deceased)) part = row.get(c.paymentAmount);
  }
  const amount = row.peek(c.overpaymentAmount) ?? part;
  if (!amount)
    return row.error(
      c.overpaymentAmount,
      "The payment is not in the ledger, so the deceased's part of it is not known.",
      "Enter that part under Overpayment amount.",
    );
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
        "Only one of them may become a debt. Send the other back, so that the county closes it with reason code 38.",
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
      `If it is, send one review back to be closed with reason code 38. If they are two payments, send it back to have its explanation say "not payment ${payment}".`,
    ),
  ];
}

const FINDING = [c.established, c.overpaymentAmount, c.payee];

/** The State approves a finding by completing the review, or by approving its correction. */
function isApproved({ action }: Revision): boolean {
  return action === stateReview.label || action === APPROVE_CORRECTION;
}

/** Whether it changes who owes how much. */
function changesDebt(revision: Revision): boolean {
  const { row, before } = revision;
  return isApproved(revision) && !!before && row.key(FINDING) !== rowOf(deceasedReviews, before).key(FINDING);
}

function isDeathApproved({ action, row }: Revision): boolean {
  return action === stateReview.label && !c.isOfPayment(row);
}

function mayRaiseDebts(revision: Revision): boolean {
  return changesDebt(revision) || isDeathApproved(revision);
}

/** Completes a finding that is entered or corrected, or says why it cannot stand. */
async function findingFault(db: Db, revision: Revision): Promise<InputError | undefined> {
  const { row } = revision;
  if (!isOwed(revision)) return undefined;
  return c.isBeforeDeath(row)
    ? row.error(
        c.reasonCode,
        "The payment was made before the corrected date of death.",
        "Close it with reason code 30.",
      )
    : assess(db, revision);
}

/** One review's date must not part from the producer's, which holds the payments and dates every other review. */
async function redatingFault(db: Db, { row, before }: Revision): Promise<InputError | undefined> {
  if (!before || row.agrees(rowOf(deceasedReviews, before), c.listedDeath)) return undefined;
  const [producer] = await findRows(db, producers, "producer", [before.producer]);
  const onFile = producer?.peek(dateOfDeath);
  return onFile && onFile !== row.get(c.listedDeath)
    ? row.error(
        c.listedDeath,
        `Producers has ${formatDate(onFile)} as this person's date of death.`,
        "If that is wrong, correct it in Producers, and every review will follow. Otherwise enter that date.",
      )
    : undefined;
}

/** Completes one revision, or says why it cannot stand. */
async function complete(db: Db, revision: Revision, stamp: Stamp): Promise<InputError | undefined> {
  const { row, action } = revision;
  if (action === countyReview.label) return findingFault(db, revision);
  if (isApproved(revision)) {
    const fault = action === APPROVE_CORRECTION ? await findingFault(db, revision) : undefined;
    row.set(c.established, isOwed(revision) ? (row.peek(c.established) ?? dayOf(stamp.at)) : undefined);
    return fault;
  }
  if (action !== sendBack.label && !TYPED.includes(action)) return undefined;
  for (const column of [c.countyReviewed, c.stateReviewed]) row.set(column, undefined);
  if (action === sendBack.label) return undefined;
  const [future] = futureDates(row, [c.listedDeath, c.paymentDate], dayOf(stamp.at), "Correct the date.");
  return future ?? (await redatingFault(db, revision)) ?? identify(db, revision);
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
      if (TYPED.includes(own[0].action)) {
        const death = own.map(deathIn).reduce((first, one) => (one.date < first.date ? one : first));
        const found = await matchLedger(db, death, pluck(own, "row"), rows);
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
      const owed = own.filter((one) => isApproved(one) && isOwed(one));
      faults.push(...owed.flatMap((one) => doubleFaults(one, rows)));
      // After an improper payment, nothing more is paid until eligibility itself has been reviewed (1-CM 976 A).
      if (owed.length > 0 && rows.every(c.isOfPayment))
        revisions.push(await reviewOfDeath(db, deathIn(own[0]), stored));
    }
    return { revisions, faults };
  },

  async saved(tx, revisions, stamp) {
    const { db } = tx;
    await followFindings(
      db,
      revisions.filter(changesDebt).map(({ before }) => before as RecordRow),
      stamp,
    );
    for (const { row } of revisions.filter(isDeathApproved)) await followDateOfDeath(db, row.get(c.deceased), stamp);
    await updateHolds(
      tx,
      revisions.map(({ row }) => row.get(c.deceased)),
      stamp,
    );
    await tellOfDeaths(tx, revisions, stamp);
    const notices = revisions
      .filter(({ action }) => action === sendBack.label)
      .map(({ row, place }) => ({
        place,
        register: deceasedReviews,
        text: `The State office sent back a review of ${row.get(c.deceasedName)}.`,
      }));
    await notify(
      tx,
      [...notices, ...(await debtsElsewhere(db, revisions.filter(mayRaiseDebts))).map(debtNotice)],
      stamp,
    );
  },

  asks: async (db, revisions) => (await debtsElsewhere(db, revisions.filter(mayRaiseDebts))).map(askAbout),

  derive: showCollected,
  document: letterOf,
};
