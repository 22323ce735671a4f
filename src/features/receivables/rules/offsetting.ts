// Which payments a debt may be taken from.
import { addDays, type IsoDate } from "../../../core/values/dates.js";
import { InputError } from "../../../core/values/problems.js";
import { ownPlace } from "../../../core/tables/register.js";
import type { Row } from "../../../core/tables/row.js";
import { isTransitional } from "./causes.js";
import { debtCause, debtSource, demandedOn, offsetApprovedBy, offsetPlaces } from "./columns.js";

/** 7 CFR 3.25(a). */
export const OFFSET_NOTICE_DAYS = 30;

const NATION = "nation";

export function isTyped(debt: Row): boolean {
  return !debt.isFilled(debtSource);
}

/** Those that one office works out from its own entries, and not from money that was certified and signed. */
function isLocal(debt: Row): boolean {
  return isTransitional(debt.get(debtCause)) || debt.get(debtCause) === "Unpaid premium or fee";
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

/** The first day that a typed debt may be offset, once its letter is issued. */
export function offsetFrom(debt: Row): IsoDate | undefined {
  const demanded = debt.peek(demandedOn);
  return demanded && addDays(demanded, OFFSET_NOTICE_DAYS);
}

/** A 10-315 amount is a reduction of payments, and is never demanded or written off (Notice PF-197 2 B). */
export function isReduction(debt: Row): boolean {
  return debt.get(debtCause) === "PFC reduction";
}

export function hasHadNotice(debt: Row, date: IsoDate): boolean {
  return !isTyped(debt) || isReduction(debt) || (offsetFrom(debt) ?? "9999") <= date;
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
  if (isTyped(debt) && !isReduction(debt) && !debt.isFilled(demandedOn))
    yield new InputError("The producer has had no notice of it (7 CFR 3.25).", "Issue the demand letter first.");
}
