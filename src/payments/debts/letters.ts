// What every letter to a producer has in common.
import { placeName } from "../../core/places.js";
import { producerName } from "../../core/program.js";
import type { Row } from "../../core/row.js";
import { mailingAddress } from "../registers/producers.js";
import { text, type Report, type ReportRow } from "../reports.js";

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

/** From the producer's record as it now stands. */
export function addressee(customer: string, producer: Row | undefined): string {
  const name = [producer?.peek(producerName), `customer ${customer}`].filter(Boolean).join(", ");
  return `${name}\n${producer?.peek(mailingAddress) ?? "[No mailing address is on file: enter it in Producers.]"}`;
}

export function noLetter(title: string, why: string): Letter {
  return { title, note: "", columns: [text("Why", 90)], rows: [[why]] };
}
