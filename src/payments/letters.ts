// What every letter to a producer has in common.
import { placeName } from "../core/tables/places.js";
import { producerName } from "../core/calculation/program.js";
import type { Row } from "../core/tables/row.js";
import { dateOfDeath, mailingAddress } from "./registers/producers.js";
import { text, type Report, type ReportRow } from "./reports.js";

export interface Letter extends Report {
  readonly paragraphs?: readonly string[];
  readonly rows: readonly ReportRow[];
}

/** 7 CFR 11.5(a) and 780.6(a), and 7 U.S.C. 6996(b). */
export const APPEAL_RIGHTS: string =
  "If you disagree, write to this office without delay, as each remedy has a time limit. You may ask the county committee to review the decision, ask for mediation, or appeal from the county committee to the State committee (7 CFR part 780). Once the county committee has decided, you may also ask the National Appeals Division for a hearing, within 30 days of first receiving notice of that decision (7 CFR part 11).";

export function officeOf(county: string): string {
  return `the FSA office for ${placeName(county)}`;
}

export function preparedBy(county: string): string {
  return `Prepared by ${officeOf(county)}. This is not an official FSA form.`;
}

/** The office's own address and telephone number are not kept, so they are written in. */
export const SIGNATURE_BLOCK: string = `\nSigned for the county committee: ${"_".repeat(40)}\n\nOffice address and telephone: ${"_".repeat(43)}`;

/** From the producer's record as it now stands. */
export function addressee(customer: string, producer: Row | undefined): string {
  const own = producer?.peek(producerName);
  const name = [own && producer?.isFilled(dateOfDeath) ? `Estate of ${own}` : own, `customer ${customer}`]
    .filter(Boolean)
    .join(", ");
  return `${name}\n${producer?.peek(mailingAddress) ?? "[No mailing address is on file: enter it in Producers.]"}`;
}

export function noLetter(title: string, why: string): Letter {
  return { title, note: "", columns: [text("Why", 90)], rows: [[why]] };
}
