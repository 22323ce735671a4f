// Which payments a debt may be taken from.
import type { Column } from "../../../core/tables/columns.js";
import { addDays, formatDate, type IsoDate } from "../../../core/values/dates.js";
import { InputError } from "../../../core/values/problems.js";
import { ownPlace } from "../../../core/tables/register.js";
import type { Row } from "../../../core/tables/row.js";
import { isTransitional } from "./causes.js";
import {
  debtCause,
  debtSource,
  debtUnit,
  demandedOn,
  mailedOn,
  noticeFrom,
  offsetApprovedBy,
  offsetPlaces,
} from "./columns.js";

/** 7 CFR 3.25(a). */
export const OFFSET_NOTICE_DAYS = 30;

const NATION = "nation";

export function isTyped(debt: Row): boolean {
  return !debt.isFilled(debtSource);
}

/** Those that one office works out from its own entries, and not from money that was certified and signed. */
function isLocal(debt: Row): boolean {
  const cause = debt.get(debtCause);
  // A payment to the deceased has no farm or contract only if the ledger did not make it.
  const isReported = cause === "Payment to the deceased" && !debt.isFilled(debtUnit);
  return isTransitional(cause) || cause === "Unpaid premium or fee" || isReported;
}

function placesOf(debt: Row): string[] {
  return (debt.peek(offsetPlaces)?.split(", ") ?? []).map((place) => (place === NATION ? "" : place));
}

/** Records a second person's approval, which counts for the places where they have authority. */
export function approveOffset(debt: Row, by: string, _today: IsoDate, places: readonly string[]): void {
  const all = [...new Set([...placesOf(debt), ...places])];
  debt.set(offsetApprovedBy, by);
  debt.set(offsetPlaces, all.includes("") ? NATION : all.sort().join(", "));
}

/** A 10-315 amount is a reduction of payments, and is never written off (Notice PF-197 2 B). */
export function isReduction(debt: Row): boolean {
  return debt.get(debtCause) === "PFC reduction";
}

/** A typed 10-315 amount does get one, since only a letter lets it be offset from another farm's payment. */
export function getsNoLetter(debt: Row): boolean {
  return isReduction(debt) && !isTyped(debt);
}

/** Whether the days of notice have run by `date`, counted from the day in `start`. */
export function noticeHasRun(debt: Row, start: Column<IsoDate>, date: IsoDate): boolean {
  const from = debt.peek(start) ?? debt.peek(demandedOn);
  return from !== undefined && addDays(from, OFFSET_NOTICE_DAYS) <= date;
}

export function hasHadNotice(debt: Row, date: IsoDate): boolean {
  return !isTyped(debt) || noticeHasRun(debt, noticeFrom, date);
}

export function mayOffsetIn(debt: Row, county: string): boolean {
  return (!isTyped(debt) && (!isLocal(debt) || county === ownPlace(debt))) || isApprovedIn(debt, county);
}

export function isApprovedIn(debt: Row, county: string): boolean {
  return placesOf(debt).some((place) => county.startsWith(place));
}

/** An approval is for the debt as the second person saw it. */
export function withdrawApproval(debt: Row): void {
  for (const approved of [offsetApprovedBy, offsetPlaces]) debt.set(approved, undefined);
}

export function* offsetApprovalFaults(debt: Row): Iterable<InputError> {
  const [demanded, mailed] = [debt.peek(demandedOn), debt.peek(mailedOn)];
  if (!demanded && (mailed || (isTyped(debt) && !isReduction(debt))))
    yield new InputError("The producer has had no notice of it (7 CFR 3.25).", "Issue the demand letter first.");
  else if (demanded && mailed && mailed !== demanded)
    yield debt.error(
      mailedOn,
      `The letter was entered with the date ${formatDate(demanded)}.`,
      "Check the office's copy. If the entered date is wrong, use Correct an entry first.",
    );
}
