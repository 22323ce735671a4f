// When the notice of an offset begins (7 CFR 3.25). One person's typed date never shortens it.
import { PROPOSE_CORRECTION } from "../../../core/tables/corrections.js";
import type { Row } from "../../../core/tables/row.js";
import { dayOf } from "../../../core/values/dates.js";
import type { InputError } from "../../../core/values/problems.js";
import { rowOf } from "../../../server/ledger/records.js";
import type { Db } from "../../../server/platform/store.js";
import { statedCents } from "../rules/balance.js";
import { demandedOn, mailedOn, noticeFrom } from "../rules/columns.js";
import { isTyped } from "../rules/offsetting.js";
import { RECEIVABLE_ACTIONS, receivables } from "../rules/receivables.js";

/** Sets the day on a debt whose offset this user is approving, or says why their word on the letter's date does not count. */
export async function startNotice(db: Db, record: number, row: Row, userId: string): Promise<InputError | undefined> {
  if (!isTyped(row) || !row.isFilled(demandedOn)) return undefined;
  const steps = await db
    .selectFrom("record_versions")
    .select(["action", "by_id", "at", "content"])
    .where("record_id", "=", record)
    .where("action", "in", [RECEIVABLE_ACTIONS.demand.label, PROPOSE_CORRECTION])
    .orderBy("version")
    .execute();
  const letter = steps.find(({ action }) => action !== PROPOSE_CORRECTION);
  if (!row.isFilled(mailedOn)) {
    // The first release kept no such day.
    if (letter && !row.isFilled(noticeFrom)) row.set(noticeFrom, dayOf(letter.at));
    return undefined;
  }
  if (steps.some(({ by_id }) => by_id === userId))
    return row.error(
      mailedOn,
      "You entered the letter or a correction of it, so you cannot also confirm its date.",
      "Leave the date blank, or ask a second person to approve the offset.",
    );
  if (letter && statedCents(row) > statedCents(rowOf(receivables, letter)))
    return row.error(
      mailedOn,
      "The debt was raised after that letter, so the producer had no notice of the whole amount.",
      "Leave the date blank, and send the corrected letter.",
    );
  row.set(noticeFrom, row.get(mailedOn));
  return undefined;
}
