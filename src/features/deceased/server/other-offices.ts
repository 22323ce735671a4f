// What a death does to other counties. Its hold takes no money and allows no exception (1-CM 976 A), so it is
// immediate and they are told. A debt on one of their payments waits for their approval.
import { placeName } from "../../../core/tables/places.js";
import { formatCents } from "../../../core/values/money.js";
import { findAccounts } from "../../../server/ledger/accounts.js";
import type { Notice } from "../../../server/ledger/notify.js";
import { findRecords, rowOf } from "../../../server/ledger/records.js";
import type { Revision } from "../../../server/platform/register-hooks.js";
import type { RecordRow } from "../../../server/platform/schema.js";
import type { Db } from "../../../server/platform/store.js";
import { currentPrincipal } from "../../receivables/rules/balance.js";
import { debtReference, debtUnit, debtYear } from "../../receivables/rules/columns.js";
import { receivables } from "../../receivables/rules/receivables.js";
import type { Receivable } from "../../receivables/server/receivable.js";
import * as c from "../rules/columns.js";
import { deceasedReviews } from "../rules/register.js";
import { AFTER_DEATH, debtOf } from "./findings.js";
import { payeesFor } from "./ledger.js";

/** For the counties that pay these people, directly or through entities. It names the payee and never the person. */
export async function holdNotices(
  db: Db,
  people: readonly Pick<RecordRow, "producer" | "place">[],
  isHeld: boolean,
): Promise<Notice[]> {
  const notices: Notice[] = [];
  for (const { producer, place } of people)
    for (const { county, customer } of await findAccounts(db, "customer", await payeesFor(db, producer))) {
      const text = isHeld
        ? `Payments to customer ${customer} are held for a review that ${placeName(place)} keeps. They are released when that office and its State office complete it, so ask them if it is a mistake.`
        : `${placeName(place)} has completed its review, which no longer holds payments to customer ${customer}.`;
      if (county !== place) notices.push({ place: county, register: deceasedReviews, text });
    }
  return notices;
}

/** The debts in other counties that these approved findings have just made or changed, or that a date of death brought back. */
export async function debtsElsewhere(db: Db, approved: readonly Revision[]): Promise<Receivable[]> {
  const found: Receivable[] = [];
  for (const { row, place } of approved) {
    const reviews = await findRecords(db, deceasedReviews, "producer", [row.get(c.deceased)]);
    for (const review of reviews.filter((one) => rowOf(deceasedReviews, one).isFilled(c.established))) {
      const isOwn = review.key === row.key(deceasedReviews.key);
      const debt = (isOwn || !c.isOfPayment(row)) && (await debtOf(db, review));
      if (!debt || debt.record.place === place || debt.principal === 0) continue;
      if (isOwn || debt.events.at(-1)?.note === AFTER_DEATH) found.push(debt);
    }
  }
  return found;
}

export function askAbout({ record, row, events }: Receivable): { place: string; customer: string; text: string } {
  const owed = formatCents(currentPrincipal(row, events));
  const text = `Customer ${record.producer} would owe back ${owed} of your ${row.get(debtYear)} payment on number ${row.text(debtUnit)}.`;
  return { place: record.place, customer: record.producer, text };
}

export function debtNotice({ record, row }: Receivable): Notice {
  const text = `Another county's deceased review found a payment to customer ${record.producer} improper. Issue the demand letter for ${row.get(debtReference)}.`;
  return { place: record.place, register: receivables, text };
}
